"""Prints text, tables and progress on a terminal, and handles Ctrl-C."""
