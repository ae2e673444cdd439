"""The preview server, and watching a site. `build --watch` needs only `rebuilds`, and no tornado."""
