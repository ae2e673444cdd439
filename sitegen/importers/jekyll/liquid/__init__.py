"""Translates Liquid, with Jekyll's tags, filters and variables, into VTL."""
