"""The site to bytes: theme lookup, template context, feeds and assets."""
