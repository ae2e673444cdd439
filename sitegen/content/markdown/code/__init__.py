"""Code blocks, their options and highlighting, and diagrams."""
