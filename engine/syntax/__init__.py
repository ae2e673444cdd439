"""Text to tree: the shared tree, and a front end for each template language."""
