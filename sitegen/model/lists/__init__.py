"""The lists that are worked out from a Site: paged lists, feeds, sitemaps, menus and related pages."""
