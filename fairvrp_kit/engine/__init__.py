"""The search loop and its contracts. It names no concrete component and prints nothing."""
