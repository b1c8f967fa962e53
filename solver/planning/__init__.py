"""What a planner does with a plan: question it, change it, search on, and roll it forward.

`planner.py` owns the work. The other modules are pure functions from one plan to another.
"""
