"""The output folder: staging new files, publishing them, and the manifest."""
