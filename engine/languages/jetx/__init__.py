"""The language of jetbrick-template 1.x."""
