"""What a site and its caller ask for: settings, themes and a build's options."""
