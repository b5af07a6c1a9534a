"""The Fleet, in `model`, is all that a run knows of the parts. Its columns are declared here."""
