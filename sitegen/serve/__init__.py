"""The preview server. `server` has the routes, and `session` the loop that answers them."""
