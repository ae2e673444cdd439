"""The keys at the top of a page: where they end, and what they mean."""
