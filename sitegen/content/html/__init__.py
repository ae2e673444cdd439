"""The steps that work on HTML, whether Markdown, a plugin or the author wrote it."""
