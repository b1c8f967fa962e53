"""Reads changeovers that are given by likeness, by cleaning codes or by several attributes."""
