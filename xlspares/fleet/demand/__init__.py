"""These modules turn typed rates, flying hours and history into each part's demand."""
