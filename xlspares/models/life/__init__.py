"""These models fit life distributions, and predict failures from them."""
