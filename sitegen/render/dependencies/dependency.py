"""One read as a line of text: what was asked for, and a fingerprint of the answer."""

import json

from xxhash import xxh3_64_hexdigest

Question = tuple[str, ...]
FAILED = "!"


def fingerprint(value: object) -> str:
    """Values are plain data and pages, whose repr is the same in every process."""
    return xxh3_64_hexdigest(repr(value).encode("utf-8", "replace"))


def mention(*words: str) -> str:
    """Text that every line contains whose question has these words in a row."""
    return line_of_read(words, "")


def line_of_read(question: Question, answer: str) -> str:
    letters = "".join(question)
    is_plain = letters.isprintable() and '"' not in letters
    words = "\t".join(question if is_plain else map(_quoted, question))
    return f"\t{words}\t{answer}"


def parse_read(line: str) -> tuple[Question, str]:
    _, *words, answer = line.split("\t")
    if '\t"' in line:
        words = [json.loads(word) if word[:1] == '"' else word for word in words]
    return tuple(words), answer


def _quoted(word: str) -> str:
    return word if word.isprintable() and word[:1] != '"' else json.dumps(word)
