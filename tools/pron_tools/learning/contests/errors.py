"""Moved."""

from pron_tools.learning.errors import UNRELATED, ErrorMaker

__all__ = ["UNRELATED", "ErrorMaker"]
