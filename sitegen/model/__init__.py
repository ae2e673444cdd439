"""Records to the site: sections, taxonomies, pagination, URLs and links."""
