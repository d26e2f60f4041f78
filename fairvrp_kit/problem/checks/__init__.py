"""The plan checker. It shares no code with the solver, so one mistake cannot hide in both."""
