"""These modules find the settings and column mappings that a user gave, wherever they are."""
