"""Sweep folders: a record of each run, and the tables made from them."""
