"""Scripts for maintainers. They write the generated pages of the manual, and are not installed."""
