"""A stock plan's goal is a budget or a target. These modules read one, and meet it."""
