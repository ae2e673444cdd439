"""The decoding of files, in Unicode or in a legacy code page."""
