"""Navigation between the pages, and the tie between a browser tab and its workspace."""
