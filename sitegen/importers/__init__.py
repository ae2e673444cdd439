"""`sitegen import`: turns the site of another generator into a sitegen site. Only the command uses it."""
