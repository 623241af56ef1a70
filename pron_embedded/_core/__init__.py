"""The two bindings of the C core, packs, and errors."""
