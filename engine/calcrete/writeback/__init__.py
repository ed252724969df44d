"""Puts the results into the workbook, and the workbook safely on disk."""
