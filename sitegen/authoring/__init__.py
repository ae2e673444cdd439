"""Tools for people who write sites and themes: scaffolds, checks and explanations."""
