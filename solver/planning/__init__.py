"""A planner's questions and what-ifs."""
