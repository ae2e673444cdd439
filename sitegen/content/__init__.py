"""Files to page records: decoding, front matter, dates, settings, data and Markdown."""
