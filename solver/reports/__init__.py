"""Writes a plan as a document for people, such as a workbook or a printable page."""
