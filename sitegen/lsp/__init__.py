"""The language server: the pipeline and the checks of `sitegen check`, for an editor.

`server` takes a message, and asks `workspace` for a `Buffer`: the open file in its `project`. With that,
a module of `features` makes the answer from what `analysis` finds.
"""
