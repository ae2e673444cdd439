"""The language server: the pipeline and the checks of `sitegen check`, for an editor."""
