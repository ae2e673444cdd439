"""The site's model, built from page records: sections, taxonomies, pagination, URLs and links."""
