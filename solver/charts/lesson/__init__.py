"""Charts for the Learn page, with large text for a projector."""
