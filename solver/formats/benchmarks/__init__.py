"""Reads the file formats of the public benchmark sets."""
