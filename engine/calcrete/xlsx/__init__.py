"""Reads and patches a workbook's package. Whatever is not changed on purpose keeps its bytes."""
