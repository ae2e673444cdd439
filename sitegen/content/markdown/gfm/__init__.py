"""The `gfm` flavor, which is the default."""
