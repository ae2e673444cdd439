"""Draws the pictures that sit beside the posts. Run it after changing a figure; a build does not need it."""

import cmath
import math
import random
from itertools import pairwise
from pathlib import Path

from PIL import Image, ImageDraw

POSTS = Path(__file__).parent / "content" / "posts"
NIGHT, BLUE, SKY = (20, 31, 68), (47, 79, 168), (150, 180, 240)
CORAL, GOLD, CREAM = (226, 96, 84), (240, 188, 92), (248, 241, 226)
GOLDEN_ANGLE = 360 * (2 - (1 + math.sqrt(5)) / 2)


class Sheet:
    """A picture with the origin in its middle, drawn large and then reduced, for smooth edges."""

    SCALE = 3

    def __init__(self, colour, width=1440, height=810):
        self.size = (width, height)
        self.image = Image.new("RGB", (width * self.SCALE, height * self.SCALE), colour)
        self.pen = ImageDraw.Draw(self.image)

    def place(self, point):
        return (self.size[0] / 2 + point.real) * self.SCALE, (self.size[1] / 2 + point.imag) * self.SCALE

    def dot(self, centre, radius, colour):
        self.pen.circle(self.place(centre), radius * self.SCALE, fill=colour)

    def line(self, start, end, width, colour):
        self.pen.line([self.place(start), self.place(end)], colour, round(width * self.SCALE))
        self.dot(end, width / 2 - 0.2, colour)

    def trace(self, points, width, colours):
        for n in range(1, len(points)):
            self.line(points[n - 1], points[n], width, blend(colours, n / len(points)))

    def save(self, post, name):
        picture = self.image.resize(self.size, Image.Resampling.LANCZOS)
        if name.endswith(".png"):
            picture = picture.quantize(64, dither=Image.Dither.NONE)
        picture.save(next(POSTS.glob(f"*-{post}")) / name, quality=80, optimize=True)


def blend(colours, position):
    step, part = divmod(min(position, 0.9999) * (len(colours) - 1), 1)
    pairs = zip(colours[int(step)], colours[int(step) + 1], strict=True)
    return tuple(round(a + (b - a) * part) for a, b in pairs)


def seeds(count, angle):
    return [cmath.rect(math.sqrt(n), math.radians(n * angle)) for n in range(1, count + 1)]


def sunflower():
    sheet = Sheet(NIGHT)
    for n, seed in enumerate(seeds(1900, GOLDEN_ANGLE)):
        colour = blend([CREAM, GOLD, CORAL, BLUE, (30, 46, 100)], math.sqrt(n / 1900))
        sheet.dot(seed * 19, 8 + 5.5 * min(1, math.sqrt(n / 500)), colour)
    sheet.save("sunflower", "sunflower.jpg")

    sheet = Sheet(CREAM, height=520)
    for column, angle in enumerate([137.3, GOLDEN_ANGLE, 137.6]):
        for seed in seeds(600, angle):
            sheet.dot(seed * 8.4 + (column - 1) * 464, 4.4, CORAL if column == 1 else BLUE)
    sheet.save("sunflower", "three-angles.png")


def harmonograph():
    def swing(t, speed, phase):
        return math.sin(speed * t + phase) * math.exp(-t / 330)

    def pen(t):
        x = 520 * swing(t, 2, 0) + 170 * swing(t, 2.006, 0.6)
        y = 290 * swing(t, 3.004, 0.1) + 90 * swing(t, 2, 1.6)
        return complex(x, y)

    sheet = Sheet(NIGHT)
    sheet.trace([pen(n / 120) for n in range(42000)], 1.4, [BLUE, SKY, CORAL, GOLD])
    sheet.save("harmonograph", "harmonograph.jpg")


def truchet():
    sheet, coin, side = Sheet(CREAM), random.Random(1704), 90
    for row in range(9):
        for column in range(16):
            corner = complex(column * side - 720, row * side - 405)
            turns = (0, 2) if coin.random() < 0.5 else (1, 3)
            for turn in turns:
                centre = corner + side * [0, 1, 1 + 1j, 1j][turn]
                arc = [centre + cmath.rect(side / 2, (turn + n / 40) * math.pi / 2) for n in range(41)]
                for point in arc:
                    sheet.dot(point, 11, blend([NIGHT, BLUE, CORAL, GOLD], max(0, point.real + 720) / 1440))
    sheet.save("truchet", "truchet.jpg")


def hilbert_points(order):
    if order == 0:
        return [0.5 + 0.5j]
    half = [point / 2 for point in hilbert_points(order - 1)]
    flipped = [complex(point.imag, point.real) for point in half]
    return [
        *flipped,
        *(point + 0.5j for point in half),
        *(point + 0.5 + 0.5j for point in half),
        *(1 + 0.5j - point for point in flipped),
    ]


def hilbert():
    sheet = Sheet(NIGHT)
    points = [(point + shift - 0.5j) * 672 for shift in (-1, 0) for point in hilbert_points(4)]
    sheet.trace([point.conjugate() for point in points], 15, [BLUE, SKY, CREAM, GOLD, CORAL])
    sheet.save("hilbert", "hilbert.jpg")


def times_table():
    sheet = Sheet(CORAL)
    for n in range(1, 240):
        start, end = (cmath.rect(370, math.tau * k / 240) for k in (n, 2 * n))
        sheet.line(start, end, 1.3, CREAM)
        sheet.dot(start, 2.6, NIGHT)
    sheet.save("times-table", "cardioid.jpg")

    for factor in range(3, 9):
        sheet = Sheet(CREAM, width=480, height=480)
        for n in range(1, 120):
            start, end = (cmath.rect(220, math.tau * k / 120) for k in (n, factor * n))
            sheet.line(start, end, 1, BLUE if factor % 2 else CORAL)
        sheet.save("times-table", f"tables/times-{factor}.jpg")


def dragon():
    points = [0j, 1 + 0j]
    for _ in range(12):
        end = points[-1]
        points += [end + (point - end) * 1j for point in reversed(points[:-1])]
    points = [point / points[-1] * 690 for point in points]
    across, down = [point.real for point in points], [point.imag for point in points]
    middle = complex(min(across) + max(across), min(down) + max(down)) / 2
    # Cutting the corners shows that the line touches itself but never crosses.
    steps = pairwise(points)
    rounded = [a + (b - a) * part - middle for a, b in steps for part in (0.25, 0.75)]
    sheet = Sheet(CREAM)
    sheet.trace(rounded, 3, [NIGHT, BLUE, CORAL, GOLD])
    sheet.save("dragon", "dragon.jpg")


if __name__ == "__main__":
    for draw in (sunflower, harmonograph, truchet, hilbert, times_table, dragon):
        draw()
