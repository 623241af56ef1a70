"""The timings of `pron-tools bench`."""
