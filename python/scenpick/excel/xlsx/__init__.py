"""Workbooks as files: drawn, filled and saved with openpyxl."""
