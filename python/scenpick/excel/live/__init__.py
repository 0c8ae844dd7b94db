"""Workbooks that are open in Excel, and the computer that they are open on."""
