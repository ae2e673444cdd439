"""What the languages share for reading a template without running it."""
