"""Java's values on Python's: how they print, compare and format, and the methods that templates call."""
