"""This package runs xlspares inside Excel and Calc. It holds no planning logic."""
