"""The `python-markdown` flavor, for sites that use its extensions."""
