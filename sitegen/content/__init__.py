"""Reads a site's pages and data files, and converts their bodies to HTML."""
