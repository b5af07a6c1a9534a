"""These modules hold the columns, sentences and lists that several planners' reports share."""
