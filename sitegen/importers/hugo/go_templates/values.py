"""A translated expression, and what Hugo's fields are called in sitegen."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sitegen.importers import vtl


@dataclass(frozen=True)
class Value:
    """An expression in VTL, with what is known of its value.

    `kind` is a key of FIELDS, or "text", "number", "list", "shortcode" and so on, or "" if it is unknown.
    `parameters` are those of the macro that it is made from. `known` is a literal's value, or the
    settings that it stands for, and `entries` are those of a `dict`.
    """

    code: str
    kind: str = ""
    parameters: frozenset[str] = frozenset()
    known: object = None
    entries: Mapping[str, "Value"] = field(default_factory=dict)
    has_operator: bool = False

    @property
    def is_reference(self) -> bool:
        return self.code.startswith("$") and not self.has_operator

    @property
    def operand(self) -> str:
        return f"({self.code})" if self.has_operator else self.code


def constant(value: object) -> Value:
    """The expression for a literal."""
    kind = "text" if isinstance(value, str) else "number" if type(value) in (int, float) else ""
    return Value(vtl.literal(value), kind, known=value)


SHORTCODE = Value("", "shortcode")
PAGE = Value("$page", "page")
SITE = Value("$site", "site")
HOME = Value("$site.home", "page")
BODY = Value("$bodyContent", "body")
# What an item of each kind of list is.
ITEM_KINDS = {"pages": "page", "files": "page file"}

# For each kind of value, its fields: the VTL, with {} for the value, and the kind of the result.
FIELDS: dict[str, dict[str, tuple[str, str]]] = {
    "page": {
        "Page": ("{}", "page"),
        "Site": ("$site", "site"),
        "Params": ("{}", "params"),
        "Title": ("{}.title", "text"),
        "LinkTitle": ("{}.title", "text"),
        "Name": ("{}.title", "text"),
        "Description": ("{}.description", "text"),
        "Summary": ("{}.summary", "text"),
        "Content": ("{}.content", "text"),
        "Permalink": ("{}.permalink", "text"),
        "RelPermalink": ("{}.url", "text"),
        "Section": ("{}.section", "text"),
        "Type": ("{}.section", "text"),
        "Kind": ("{}.kind", "text"),
        "Lang": ("{}.language", "text"),
        "Language": ("{}.language", "language"),
        "Draft": ("{}.draft", ""),
        "Weight": ("{}.weight", "number"),
        "Date": ("{}.date", "date"),
        "PublishDate": ("{}.date", "date"),
        "Lastmod": ("{}.updated", "date"),
        "Parent": ("{}.parent", "page"),
        "Pages": ("{}.children", "pages"),
        "RegularPages": ("{}.pages", "pages"),
        "RegularPagesRecursive": ("{}.all_pages", "pages"),
        "Sections": ("{}.sections", "pages"),
        "Translations": ("{}.translations", "pages"),
        "Resources": ("$site.files({})", "files"),
    },
    "site": {
        "Title": ("{}.title", "text"),
        "BaseURL": ("{}.base_url", "text"),
        "LanguageCode": ("{}.language", "text"),
        "Language": ("{}.language", "language"),
        "Params": ("{}.params", "params"),
        "Data": ("{}.data", ""),
        "Environment": ("{}.env", "text"),
        "IsProduction": ('{}.env.equals("production")', ""),
        "IsServer": ('{}.env.equals("development")', ""),
        "Home": ("{}.home", "page"),
        "Pages": ("{}.pages", "pages"),
        "RegularPages": ("{}.pages", "pages"),
        "Sections": ("{}.sections", "pages"),
    },
    "pages": {
        "ByDate": ('$collection.sort({}, "date")', "pages"),
        "ByPublishDate": ('$collection.sort({}, "date")', "pages"),
        "ByLastmod": ('$collection.sort({}, "updated")', "pages"),
        "ByTitle": ('$collection.sort({}, "title")', "pages"),
        "ByLinkTitle": ('$collection.sort({}, "title")', "pages"),
        "ByWeight": ('$collection.sort({}, "weight")', "pages"),
        "Reverse": ("$collection.reverse({})", "pages"),
    },
    "language": {
        **dict.fromkeys(("Lang", "LanguageCode", "Locale", "Name"), ("{}", "text")),
        **dict.fromkeys(("Direction", "LanguageDirection"), ("$site.direction", "text")),
    },
    "date": {
        "Year": ("{}.year", "number"),
        "Day": ("{}.dayOfMonth", "number"),
        "Month": ('{}.format("MMMM")', "text"),
    },
    # A file that is known by its name, which is also a link to it from the page.
    "file": {
        "Name": ("{}", "text"),
        "Title": ("{}", "text"),
        "Permalink": ('{}.replace(" ", "%20")', "text"),
        "RelPermalink": ('{}.replace(" ", "%20")', "text"),
        "Width": ('$site.image({}, {{"optional": true}}).width', "number"),
        "Height": ('$site.image({}, {{"optional": true}}).height', "number"),
    },
    "page file": {
        "Name": ("{}.name", "text"),
        "Title": ("{}.name", "text"),
        "Permalink": ("{}.url", "text"),
        "RelPermalink": ("{}.url", "text"),
    },
    "image": {
        "Permalink": ("{}.url", "text"),
        "RelPermalink": ("{}.url", "text"),
        "Width": ("{}.width", "number"),
        "Height": ("{}.height", "number"),
    },
}
