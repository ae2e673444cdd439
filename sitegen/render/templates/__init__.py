"""A site's templates: finding, loading and compiling them."""
