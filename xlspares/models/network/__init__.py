"""These models stock parts and sub-parts at a depot and its bases (METRIC and VARI-METRIC)."""
