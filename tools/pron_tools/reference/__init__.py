"""Plain float versions of what the core computes in fixed point."""
