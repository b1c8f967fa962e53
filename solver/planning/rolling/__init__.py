"""Carries a plan over to the next day's export, or to a correction of today's."""
