"""Translates Tera, with Zola's functions and variables, into VTL."""
