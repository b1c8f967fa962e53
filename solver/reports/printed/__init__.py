"""Writes HTML files that have no script, fetch nothing and print on A4."""
