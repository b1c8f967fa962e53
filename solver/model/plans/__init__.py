"""A planner's work as immutable records: decisions, plans and projects."""
