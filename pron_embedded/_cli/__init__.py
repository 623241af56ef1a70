"""The `pron` command."""
