"""Desktop tools that train, tune, import and evaluate packs. The interface is `pron-tools`."""
