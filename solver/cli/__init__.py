"""The `antplan` command."""
