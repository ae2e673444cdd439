"""Compares file names as macOS and Windows do."""

import unicodedata


def loose(name: str) -> str:
    """A name in the form that is equal for all that macOS or Windows would take for one file."""
    return name.lower() if name.isascii() else unicodedata.normalize("NFC", name).lower()
