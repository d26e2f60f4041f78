"""What the components that work on customer sets share."""
