"""Rebuilding on every save, and the preview server. `build --watch` needs only `rebuilds`, and no tornado."""
