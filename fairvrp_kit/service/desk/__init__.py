"""The dispatcher's page. The server keeps each day's state, and workers read and plan it."""
