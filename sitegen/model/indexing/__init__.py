"""Makes a Site from page records, or brings one up to date."""
