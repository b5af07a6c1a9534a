"""This package reads files, lays out result sheets and templates, and saves them safely."""
