"""Reads and writes files.

`reader.read` is the entry point for reading, and `file_formats` lists the formats.
"""
