"""These models find which attributes of a list go with a target, such as cost or demand."""
