"""Writers and readers of the pack's sections; docs/pack-format.md fixes the bytes."""
