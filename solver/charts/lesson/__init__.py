"""The pictures of the Learn page. Their type is large, for a projector."""
