"""Desktop tools: train, quantize, tune, import and evaluate packs. The interface is `pron-tools`."""
