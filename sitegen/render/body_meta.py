"""All of a body but its HTML, in a form that is quick to load for a long list of pages."""

import json
from typing import Any, NamedTuple

from sitegen.content.html.body import Body
from sitegen.sources.hashing import digest_of

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode


class BodyMeta(NamedTuple):
    """What lists and layouts know about a body. `digest` stands for the HTML."""

    digest: str
    word_count: int
    reading_time: int
    opens_with_title: bool
    encoded_toc: str
    description: str
    summary: str

    @property
    def toc(self) -> Any:
        return json.loads(self.encoded_toc)


NO_BODY_META = BodyMeta("", 0, 1, False, "[]", "", "")


def pack_body_meta(body: Body) -> str:
    """A field on each line. Only the last can have line breaks of its own."""
    digest, description = digest_of(body.html.encode()), body.description.replace("\n", " ")
    toc = _encode(body.toc)
    length = f"{body.word_count}\n{body.reading_time}"
    return f"{digest}\n{length}\n{body.opens_with_title:d}\n{toc}\n{description}\n{body.summary}"


def unpack_body_meta(packed: str) -> BodyMeta:
    digest, words, minutes, opens_with_title, toc, description, summary = packed.split("\n", 6)
    return BodyMeta(digest, int(words), int(minutes), opens_with_title == "1", toc, description, summary)
