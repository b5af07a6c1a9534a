"""The .xlsx package is opened, repaired and added to here."""
