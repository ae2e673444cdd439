"""A site's files: finding them, hashing them, reading them through its themes, and watching them."""
