"""Files and Python objects, as rows of text."""
