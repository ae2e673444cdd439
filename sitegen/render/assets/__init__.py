"""Files that pages refer to: fingerprinted files, images, Sass and the search index."""
