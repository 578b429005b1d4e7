"""A campaign in the forms in which it is handed over: words and tables, a page to print, and a workbook."""

from .page import as_page
from .sheet import as_csv, as_workbook

__all__ = ["as_csv", "as_page", "as_workbook"]
