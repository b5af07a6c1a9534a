"""These modules read one piece of text: a number, a date, a unit, a period or a header."""
