"""From bytes to cells: files, zips, sheets and Parquet; lines, separators and numbers."""
