"""Turns numbers, times and schedules into text and tables for people to read."""
