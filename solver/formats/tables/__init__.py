"""Planners' tables: from cells, to tables, to columns with roles, to an instance."""
