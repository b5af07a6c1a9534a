"""These models set reorder points and order quantities, for stock that is bought in lots."""
