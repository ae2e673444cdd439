"""TeX formulas: finding them in the source, and turning them into MathML."""
