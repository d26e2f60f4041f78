"""The times in tables: which columns hold them, and what they mean."""
