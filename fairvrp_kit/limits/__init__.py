"""A file for each limit on a route."""
