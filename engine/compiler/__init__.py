"""Tree to Python function, through `ast`."""

from engine.compiler.functions import compile_macro, compile_template

__all__ = ["compile_macro", "compile_template"]
