"""This is the machinery of every planner: declaring it, finding its inputs and running it."""
