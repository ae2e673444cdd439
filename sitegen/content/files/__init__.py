"""Files as the operating system has them: their names, and how they are opened."""
