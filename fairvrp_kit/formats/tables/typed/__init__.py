"""Lists of `Stop`s and `Vehicle`s, which enter a draft as values."""
