"""Tools for people who write sites and themes: scaffolds, checks, explanations and one-off rendering."""
