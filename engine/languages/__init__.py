"""The template languages. Each folder has one language's syntax, runtime and analysis."""
