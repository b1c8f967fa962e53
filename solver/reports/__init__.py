"""A plan as a document for people: a workbook or a printable page."""
