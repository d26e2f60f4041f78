"""The problem as its user states it, in the user's units. Every reader builds this."""
