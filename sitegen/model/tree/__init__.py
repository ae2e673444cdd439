"""One language's folders and files, as a tree of pages with titles and paths."""
