"""A stock plan's goal is a budget or a target. These modules read, meet and report one."""
