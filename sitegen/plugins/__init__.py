"""Python that a site chooses to run: the API that it is given, and how it is found."""
