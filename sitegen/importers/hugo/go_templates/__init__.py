"""Translates Go's templates, with Hugo's functions and fields, into VTL."""
