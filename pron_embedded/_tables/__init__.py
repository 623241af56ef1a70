"""The one reader of the text files and tables that users write."""

from pron_embedded._tables.files import find_file, home_of_list, read_text_file
from pron_embedded._tables.reader import read_sheets, read_table
from pron_embedded._tables.rows import Row, Table

__all__ = [
    "Row",
    "Table",
    "find_file",
    "home_of_list",
    "read_sheets",
    "read_table",
    "read_text_file",
]
