"""AsciiDoc pages. Python reads a page's header, and Asciidoctor converts its body."""
