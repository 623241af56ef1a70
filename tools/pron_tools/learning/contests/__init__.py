"""Trials of right speech and constructed errors, and the rivals' weights that follow from them."""
