"""These files run inside LibreOffice, so they use only UNO and an old Python's own library."""
