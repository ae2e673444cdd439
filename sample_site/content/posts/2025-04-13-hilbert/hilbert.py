def hilbert(order):
    if order == 0:
        return [0.5 + 0.5j]
    half = [p / 2 for p in hilbert(order - 1)]
    flipped = [complex(p.imag, p.real) for p in half]
    return [
        *flipped,
        *(p + 0.5j for p in half),
        *(p + 0.5 + 0.5j for p in half),
        *(1 + 0.5j - p for p in flipped),
    ]
