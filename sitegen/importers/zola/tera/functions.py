"""The functions of Tera and Zola, in VTL."""

from posixpath import splitext

from sitegen.importers import vtl
from sitegen.importers.new_site import NewSite
from sitegen.importers.vtl import UntranslatableError
from sitegen.importers.zola.tera.filters import Arguments
from sitegen.importers.zola.tera.tree import Expression, Literal, Name, Operation
from sitegen.importers.zola.tera.values import Scope, Value, constant

_DATA_SUFFIXES = (".toml", ".json", ".yaml", ".yml")


def call_function(given: Arguments, scope: Scope, site: NewSite) -> Value:
    """The value of a call."""
    match given.owner:
        case "get_url":
            return Value(f"$site.url({given.value('path').code})", "markup")
        case "get_page" | "get_section":
            return Value(f"$site.page({given.value('path').code})", "page")
        case "get_image_metadata":
            return Value(f'$site.image({given.value("path").code}, {{"optional": true}})', "image")
        case "resize_image":
            return Value(f"$site.image({given.value('path').code}, {_image_options(given, scope)})", "image")
        case "load_data" if "path" in given.written:
            return _data(given, scope, site)
        case "load_data":
            raise UntranslatableError("data that is not in a file of the site")
        case "trans":
            return Value(f"$site.strings.get({given.value('key').code})", "text")
        case "text_direction":
            return Value("$site.direction", "markup")
        case "now":
            return Value("$site.time", "date")
        case "get_random":  # Shortcodes use it for ids, and a rebuild must give the same page.
            return scope.call_count()
        case "get_env" if "default" in given.values:
            scope.to_review.append("the macro takes the default of 'get_env', and reads no environment")
            return given.values["default"]
        case "range" if "step_by" not in given.values:
            end, start = scope.item(given.value("end")), scope.item(given.values.get("start", constant(0)))
            return Value(f"$collection.limit([{start}..{end}], $math.max({end} - {start}, 0))", "list")
    raise UntranslatableError(f"the function '{given.owner}'")


def _image_options(given: Arguments, scope: Scope) -> str:
    def options(*names: str) -> dict[str, object]:
        wanted = (*names, "format", "quality")
        return {name: scope.item(given.values[name]) for name in wanted if name in given.values}

    fill = options("width", "height")
    others = {
        "fit_width": options("width"),
        "fit_height": options("height"),
        "fit": fill | {"fit": "contain"},
    }
    if isinstance(given.written.get("op", Literal("")), Literal):
        return vtl.literal(others.get(given.fixed("op", "fill"), fill))
    table = scope.keep(Value(vtl.literal(others)), "options")
    return f"{table.code}.getOrDefault({given.values['op'].code}, {vtl.literal(fill)})"


def _data(given: Arguments, scope: Scope, site: NewSite) -> Value:
    """Copies each file that the call may load to data/, and gives the data."""
    files: dict[str, vtl.Code] = {}
    candidates = _possible_texts(given.written["path"], scope, list(site.settings["languages"]))
    for path in candidates:
        name = path.replace("@/", "content/", 1).lstrip("/")
        origin = site.source.first_file(name, f"static/{name}", f"content/{name}")
        if origin is None:
            continue
        if not origin.endswith(_DATA_SUFFIXES) or given.fixed("format", "") == "plain":
            raise UntranslatableError(f"the data in {origin}, which is not read as TOML, JSON or YAML")
        stem, suffix = splitext(origin.removeprefix("data/").removeprefix("content/").removeprefix("static/"))
        key = vtl.identifier(stem)
        site.copy(origin, f"data/{key}{suffix}")
        files[path] = vtl.Code(f"$site.data.{key}")
    if not files and candidates and given.fixed("required", "") == "False":
        return Value("$null")
    if not files and candidates:
        raise UntranslatableError(f"the data in {candidates[0]}, which is not a file in the site's folder")
    if not files:
        raise UntranslatableError("data from a file whose name is not known at import")
    if isinstance(given.written["path"], Literal):
        return Value(files[candidates[0]])
    table = scope.keep(Value(vtl.literal(files)), "files")
    return Value(f"{table.code}.get({given.values['path'].code})")


def _possible_texts(path: Expression, scope: Scope, languages: list[str]) -> list[str]:
    match path:
        case Literal(value):
            return [str(value)]
        case Name("lang"):
            return languages
        case Name(name) if name not in scope.assigned:
            return sorted({str(value) for value in scope.passed.get(name, ())})
        case Operation("~", (left, right)):
            starts, ends = (_possible_texts(side, scope, languages) for side in (left, right))
            return [start + end for start in starts for end in ends]
    return []
