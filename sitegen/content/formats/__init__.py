"""One reader for each format, shared by front matter, settings and data."""
