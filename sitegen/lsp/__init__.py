"""The language server: the pipeline and the checks of `sitegen check`, for an editor.

`server` takes a message, and asks `workspace` for a `Buffer`: the open file in its `project`. With that,
`checking`, `completion`, `hover`, `navigation` or `rename` makes the answer.

They learn what stands at an offset from `mentions` if the file parses, and otherwise from `cursor`. What it
means comes from `macros`, `links`, `values` and `keys`.
"""
