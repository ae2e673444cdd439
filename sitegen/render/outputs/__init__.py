"""The functions that make each kind of output, and the products that outputs need."""
