"""A static site generator with Velocity layouts."""
