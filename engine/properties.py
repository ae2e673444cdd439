"""Every property that the engine knows, under each of its names, in one table."""

import os
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from engine.errors import Source, TemplateError, nearest
from engine.loaders import read_text

Properties = Mapping[str, Any]

# Those that #setting can change as well. Each is the property "freemarker.NAME".
FREEMARKER_SETTINGS = (
    *("locale", "time_zone", "number_format", "boolean_format", "date_format", "time_format"),
    *("datetime_format", "url_escaping_charset", "output_encoding"),
)
_OUTPUT_FORMATS = ("HTML", "XHTML", "XML", "RTF", "undefined", "plainText", "JavaScript", "JSON", "CSS")


def _flag(value: object) -> bool:
    words = {"true": True, "on": True, "yes": True, "false": False, "off": False, "no": False}
    if (word := str(value).strip().lower()) not in words:
        raise ValueError("must be true or false")
    return words[word]


def _integer(value: object) -> int:
    if not re.fullmatch(r"\s*-?[0-9]{1,18}\s*", str(value)):
        raise ValueError("must be a whole number")
    return int(str(value))


def _positive(value: object) -> int:
    if (number := _integer(value)) < 1:
        raise ValueError("must be 1 or more")
    return number


def _word(value: object) -> str:
    return str(value).strip()


def _names(value: object) -> tuple[str, ...]:
    names = value if isinstance(value, list | tuple) else str(value).split(",")
    return tuple(name for each in names if (name := str(each).strip()))


def _encoding(value: object) -> str:
    try:
        "".encode(_word(value))
    except (LookupError, ValueError):
        raise ValueError("must name a text encoding") from None
    return _word(value)


def _one_of(*choices: str) -> Callable[[object], str]:
    def read(value: object) -> str:
        if (word := _word(value).lower()) not in choices:
            raise ValueError(f"must be {' or '.join(choices)}")
        return word

    return read


def _output_format(value: object) -> str:
    name = _word(value).removesuffix("OutputFormat").lower()
    if found := next((each for each in _OUTPUT_FORMATS if each.lower() == name), None):
        return found
    raise ValueError(f"must be one of {', '.join(_OUTPUT_FORMATS)}")


def _freemarker_version(value: object) -> int:
    """The last number of a version."""
    if not (found := re.fullmatch(r"2\.3(?:\.([0-9]{1,2}))?", _word(value))):
        raise ValueError('must be a version such as "2.3.31"')
    return int(found[1] or 0)


class Property(NamedTuple):
    """One of the engine's properties.

    `names` starts with Velocity 2's name. `legacy` is the default under compat 1.7, if it differs.
    """

    names: str
    read: Callable[[object], object]
    default: object
    legacy: object = None


def _scope_control(scope: str, default: bool, legacy: bool) -> Property:
    return Property(f"context.scope_control.{scope} {scope}.provide.scope.control", _flag, default, legacy)


TABLE = (
    Property(
        "parser.space_gobbling space.gobbling", _one_of("none", "bc", "lines", "structured"), "lines", "bc"
    ),
    Property(
        "parser.allow_hyphen_in_identifiers parser.allows.dash.identifiers parser.allow_hyphen_in_identifier",
        _flag,
        False,
        True,
    ),
    Property("runtime.strict_mode.enable runtime.references.strict", _flag, False),
    Property("runtime.strict_mode.escape runtime.references.strict.escape", _flag, False),
    Property("runtime.strict_math runtime.strict.math", _flag, False),
    Property(
        "runtime.interpolate_string_literals runtime.interpolate.string.literals stringliterals.interpolate",
        _flag,
        True,
    ),
    Property("runtime.immutable_ranges", _flag, False),  # A range can be changed here either way.
    Property("directive.if.empty_check directive.if.emptycheck", _flag, True, False),
    Property("directive.set.null.allowed", _flag, True, False),
    Property("directive.foreach.max_loops directive.foreach.maxloops", _integer, -1),
    Property("directive.foreach.skip_invalid directive.foreach.skip.invalid", _flag, True),
    Property("directive.foreach.counter.name", _word, "velocityCount"),
    Property("directive.foreach.counter.initial.value", _integer, 1),
    Property("directive.foreach.iterator.name", _word, "velocityHasNext"),
    Property("directive.parse.max_depth directive.parse.max.depth parse_directive.maxdepth", _integer, 10),
    Property("directive.define.max_depth directive.define.max.depth", _integer, 2),
    Property("velocimacro.library.path velocimacro.library", _names, ()),
    Property("velocimacro.library.autoreload", _flag, False),
    Property(
        "velocimacro.inline.allow velocimacro.permissions.allow.inline velocimacro.permissions.allowInline",
        _flag,
        True,
    ),
    Property(
        "velocimacro.inline.replace_global velocimacro.permissions.allow.inline.to.replace.global",
        _flag,
        False,
    ),
    Property("velocimacro.inline.local_scope velocimacro.permissions.allow.inline.local.scope", _flag, False),
    Property("velocimacro.context.localscope", _flag, False),
    Property("velocimacro.arguments.strict", _flag, False),
    Property(
        "velocimacro.enable_bc_mode velocimacro.arguments.preserve_literals"
        " velocimacro.preserve.arguments.literals",
        _flag,
        False,
    ),
    Property("velocimacro.max_depth velocimacro.max.depth", _integer, 20),
    Property("velocimacro.body_reference velocimacro.body.reference", _word, "bodyContent"),
    _scope_control("foreach", True, True),
    _scope_control("macro", False, False),
    _scope_control("template", False, False),
    _scope_control("evaluate", False, False),
    _scope_control("define", False, False),
    Property("resource.default_encoding input.encoding", _encoding, "utf-8"),
    Property("resource.loaders resource.loader", _one_of("file"), "file"),
    Property("resource.loader.file.path file.resource.loader.path", _names, ()),
    Property("resource.loader.file.cache file.resource.loader.cache", _flag, True),
    # FreeMarker's own.
    Property("freemarker.output_format", _output_format, None),
    Property("freemarker.incompatible_improvements", _freemarker_version, 31),
    *(Property(f"freemarker.{name}", str, None) for name in FREEMARKER_SETTINGS),
    # jetbrick-template's own.
    Property("trim.directive.line", _flag, True),
    Property("trim.directive.comments", _flag, False),
    Property("trim.directive.comments.prefix", _word, "<!--"),
    Property("trim.directive.comments.suffix", _word, "-->"),
    Property("syntax.safecall", _flag, False),
    # The limits. Velocity has none of these.
    Property("parser.max_nesting", _positive, 100),
    Property("parser.max_parts", _positive, 100_000),
    Property("runtime.max_call_depth", _positive, 100),
    Property("directive.evaluate.max_depth", _positive, 20),
    Property("runtime.max_range_size", _positive, 1_000_000),
    Property("runtime.max_collection_size", _positive, 5_000_000),
    Property("runtime.max_string_size", _positive, 32_000_000),
    Property("runtime.max_output_size", _positive, 64_000_000),
    Property("runtime.max_steps", _positive, 10_000_000),
    Property("runtime.max_seconds", _positive, 6),
)
DEFAULTS: Properties = {entry.names.split()[0]: entry.default for entry in TABLE}
_BY_NAME = {name: entry for entry in TABLE for name in entry.names.split()}
# A macro called with a body has a scope object of its own name.
_BODY_SCOPE = r"context\.scope_control\.([\w-]+)|([\w-]+)\.provide\.scope\.control"
# Logs, pools and caches, and the settings of parts that do nothing until another property names them.
_NO_EFFECT = (
    r"runtime\.log(\..+)?|runtime\.string_interning|velocimacro\.messages\.on|parser\.pool\.(size|class)"
    r"|output\.encoding|default\.contentType|directive\.if\.tostring\.nullcheck"
    r"|directive\.include\.output(_error_|\.errormsg\.)(start|end)|introspector\.restrict\.(packages|classes)"
    r"|event_?handler\.invalid_?references?\.(quiet|null|tested)"
    r"|resource\.manager\.(log_?when_?found|cache\.(class|size|default_size)|defaultcache\.size)"
    r"|(resource\.loader\.\w+|\w+\.resource\.loader)"
    r"\.(description|cache|unicode|modification_check_interval|modificationCheckInterval)"
    r"|(resource\.loader\.(?!file\.)\w+|(?!file\.)\w+\.resource\.loader)\.class"
)
# These put Java code or objects into the render. They pass if they are empty or name Velocity's usual class.
_JAVA_ONLY = (
    r"runtime\.(introspector|conversion|custom_directives)|introspector\.|event_?handler\.|parser\.class"
    r"|resource\.(manager|loader)\.|\w+\.resource\.loader\.|userdirective|directive\.evaluate\.context\.class"
    r"|context\.(self_reference_key|autoreference\.key)"
)
_USUAL_CLASS = (
    r"org\.apache\.velocity\.[a-z.]+\.(UberspectImpl|SecureUberspector|(Type)?ConversionHandlerImpl"
    r"|ResourceManagerImpl|FileResourceLoader|StandardParser)"
)


class _Unsupported(ValueError):
    """A property that a program on the JVM may act on, and this engine cannot."""


def _read(key: str, value: object) -> tuple[str, object]:
    if entry := _BY_NAME.get(key):
        if entry is _BY_NAME["resource.loaders"] and _word(value).lower() != "file":
            raise _Unsupported(f"the property {key} must be file, not {value!r}")
        try:
            return entry.names.split()[0], entry.read(value)
        except ValueError as error:
            raise ValueError(f"the property {key} {error}, not {value!r}") from None
    if scope := re.fullmatch(_BODY_SCOPE, key):
        return f"context.scope_control.{scope[1] or scope[2]}", _flag(value)
    if re.fullmatch(_NO_EFFECT, key):
        return key, value
    if re.match(_JAVA_ONLY, key):
        if value is None or all(re.fullmatch(_USUAL_CLASS, name) for name in _names(value)):
            return key, value
        raise _Unsupported(f"the property {key} is not supported: it changes the output through Java code")
    hint = nearest(key, _BY_NAME)
    raise _Unsupported(f"unknown property {key}" + (f"; {hint}" if hint else ""))


def check_properties(properties: Mapping[str, object]) -> list[tuple[str, str]]:
    """Each key that is wrong, with what is wrong with it."""
    faults = []
    for key, value in properties.items():
        try:
            _read(str(key), value)
        except ValueError as error:
            faults.append((key, str(error)))
    return faults


def resolve(
    given: Mapping[str, object] | str | os.PathLike[str] | None, legacy: bool, has_loader: bool = False
) -> Properties:
    """Every property's value, under its Velocity 2 name."""
    values = {
        entry.names.split()[0]: entry.legacy if legacy and entry.legacy is not None else entry.default
        for entry in TABLE
    }
    if isinstance(given, Mapping | None):
        chosen = _read_all(given or {})
    else:
        chosen = _read_file(os.fspath(given), has_loader)
    if chosen.get("runtime.strict_mode.enable"):
        values["directive.foreach.skip_invalid"] = False
    return values | chosen


def _read_all(given: Mapping[str, object]) -> dict[str, object]:
    if faults := check_properties(given):
        raise TemplateError("; ".join(message for _, message in faults))
    return dict(_read(key, value) for key, value in given.items())


def _read_file(path: str, has_loader: bool) -> dict[str, object]:
    """The properties in a file. It may be written for the JVM, so one that has no effect only warns."""
    # Java writes these files in Latin-1.
    source = Source(re.sub(r"\r\n?", "\n", read_text(path, "utf-8", fallback="latin-1")), path)
    values: dict[str, Any] = {}
    for offset, key, text in _entries(source.text):
        try:
            name, value = _read(key, text)
            if has_loader and name == "resource.loader.file.path":
                raise _Unsupported(f"the property {key} names folders, but the templates come from elsewhere")
        except _Unsupported as error:
            line, _ = source.position(offset)
            warnings.warn_explicit(f"this line has no effect: {error}", UserWarning, path, line)
            continue
        except ValueError as error:
            raise source.error(str(error), offset) from None
        # As in Velocity, a list may be given one item a line.
        values[name] = values.get(name, ()) + value if isinstance(value, tuple) else value
    return values


def _entries(text: str) -> Iterator[tuple[int, str, str]]:
    for entry in re.finditer(r"^[ \t]*([^\s#!=:][^\s=:]*)[ \t]*[=:]?((?:\\\n|.)*)", text, re.MULTILINE):
        yield entry.start(1), entry[1], re.sub(r"\\\n\s*", "", entry[2]).replace("\\\\", "\\").strip()
