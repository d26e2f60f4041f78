"""What a run says in words: its doubts about the input, what is not proved, and why there is no plan."""
