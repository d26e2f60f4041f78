"""What is to be solved and what comes out. Nothing here imports solver code."""
