"""These models give the backorders of one-for-one stock at one site, and the best for the money."""
