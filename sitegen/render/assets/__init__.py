"""Files that pages refer to: fingerprinted files, images and Sass."""
