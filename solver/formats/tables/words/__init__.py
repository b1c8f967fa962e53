"""Finds what headers, titles and notes say, in each language of the vocabulary."""
