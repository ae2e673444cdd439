"""Counts the long strings that a render has made and still holds."""

from sys import getrefcount

SWEEP_CHARACTERS = 4_000_000


class HeldText:
    """The long strings that a render holds.

    A template that adds to one string in a loop makes much text but holds little, and so may go on.
    """

    def __init__(self) -> None:
        self._strings: list[str] = []
        self._unswept = 0
        self.characters = 0  # As of the last sweep.

    def add(self, text: str) -> None:
        self._strings.append(text)
        self._unswept += len(text)
        if self._unswept > SWEEP_CHARACTERS:
            self._sweep()

    def _sweep(self) -> None:
        # A new string that nothing else holds shows what such a count is in this version of Python.
        strings = [*{id(each): each for each in self._strings}.values(), f"{self._unswept} characters"]
        self._strings.clear()
        counts = list(map(getrefcount, strings))
        self._strings += [each for each, count in zip(strings, counts, strict=True) if count > counts[-1]]
        self._unswept = 0
        self.characters = sum(map(len, self._strings))
