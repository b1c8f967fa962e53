"""Converts work that was saved in version 1 of the store. `conversion.py` is the way in."""
