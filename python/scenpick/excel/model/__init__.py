"""What a workbook holds and what a run does to it, with no word of openpyxl or of Excel."""
