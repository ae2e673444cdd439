"""All of a body but its HTML, in a form that is quick to load for a long list of pages."""

import json
from typing import Any, NamedTuple

from sitegen.content.html.body import Body
from sitegen.content.html.length import Length
from sitegen.sources.hashing import digest_of

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode


class BodyMeta(NamedTuple):
    """What lists and layouts know about a body. `digest` stands for the HTML."""

    digest: str
    opens_with_title: bool
    encoded_length: str
    encoded_toc: str
    description: str
    summary: str

    @property
    def length(self) -> Length | None:
        return Length(*map(int, self.encoded_length.split())) if self.encoded_length else None

    @property
    def toc(self) -> Any:
        return json.loads(self.encoded_toc)


NO_BODY_META = BodyMeta("", False, "", "[]", "", "")


def pack_body_meta(body: Body) -> str:
    """A body's metadata as text, with a field on each line. Only the last can have line breaks."""
    digest, description = digest_of(body.html.encode()), body.description.replace("\n", " ")
    length, toc = " ".join(map(str, body.length or ())), _encode(body.toc)
    return f"{digest}\n{body.opens_with_title:d}\n{length}\n{toc}\n{description}\n{body.summary}"


def unpack_body_meta(packed: str) -> BodyMeta:
    digest, opens_with_title, length, toc, description, summary = packed.split("\n", 5)
    return BodyMeta(digest, opens_with_title == "1", length, toc, description, summary)
