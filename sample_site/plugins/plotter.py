"""Gives templates `$plot`, which traces the curve made by circles that ride on circles."""

import cmath
import math
from itertools import pairwise


def trace(circles, steps):
    """The pen's positions over one turn. Each circle is a radius and a speed."""
    angles = [math.tau * step / steps for step in range(steps + 1)]
    return [sum(cmath.rect(radius, speed * angle) for radius, speed in circles) for angle in angles]


class Plot:
    def path(self, circles):
        """SVG path data, centred on the origin and fitted into a square of side 200."""
        points = trace(circles, 240)
        across, down = [point.real for point in points], [point.imag for point in points]
        middle = complex(min(across) + max(across), min(down) + max(down)) / 2
        scale = 200 / max(max(across) - min(across), max(down) - min(down))
        placed = [(point - middle) * scale for point in points]
        return "M" + " ".join(f"{point.real:.1f},{-point.imag:.1f}" for point in placed) + "Z"

    def length(self, circles):
        return f"{sum(abs(b - a) for a, b in pairwise(trace(circles, 2400))):.2f}"


def setup(plugin):
    plugin.add_tool("plot", Plot())
