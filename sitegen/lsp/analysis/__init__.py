"""What stands at an offset of a file, and what it refers to.

`mentions` finds it if the file parses, and `cursor` if not. The other modules resolve it.
"""
