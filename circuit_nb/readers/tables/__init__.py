"""Rows and columns, from text or a spreadsheet: splitting them, and telling what they hold."""
