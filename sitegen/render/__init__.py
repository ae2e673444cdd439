"""What one job does: it reads the site through queries, and makes an output or a product."""
