"""Folders, zips, workbooks and Parquet files, opened as the tables within them."""
