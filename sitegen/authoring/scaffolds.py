"""Makes new sites, pages and themes from the files in starters/."""

import json
import os
from datetime import UTC, datetime
from pathlib import Path

from sitegen.content.files.names import ASCIIDOC_SUFFIXES, MARKDOWN_SUFFIXES
from sitegen.content.pages import split_dated_name
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.model.tree.names import title_of_name
from sitegen.sources.setup import SETTINGS_FILES, read_settings

_STARTERS = Path(__file__).with_name("starters")
# A real .gitignore among the starters would act on this project's own checkout.
_RENAMED = {"gitignore": ".gitignore"}


def new_site(folder: Path) -> None:
    title = _quoted(title_of_name(folder.resolve().name or "site"))
    files = _starter("site", folder, {"title": title, "now": _now(folder)})
    if (folder / ".gitignore").exists():
        del files[folder / ".gitignore"]
    _create(files)


def new_page(path: Path) -> Path:
    file = path if path.suffix.lower() in (*MARKDOWN_SUFFIXES, *ASCIIDOC_SUFFIXES) else Path(f"{path}.md")
    if _is_site(Path()) and file.parts[0] != "content" and not _content_above(file):
        file = "content" / file
    _require_inside_site(file)
    is_index = file.stem in ("index", "_index")
    day, name = split_dated_name(_real(file).parent.name if is_index else file.stem)
    site = next((folder for folder in _real(file).parents if _is_site(folder)), file.parent)
    date = "" if day or file.stem == "_index" else f"date: {_now(site)}\n"
    _create({file: f"---\ntitle: {_quoted(title_of_name(name))}\n{date}draft: true\n---\n\n"})
    return file


def _content_above(file: Path) -> Path | None:
    return next((folder for folder in file.parents if folder.name == "content" and folder.is_dir()), None)


def _require_inside_site(file: Path) -> None:
    """Refuses a page outside the site.

    The site is the one that the command is run in, or else the one whose content/ the path names.
    """
    here, named = Path.cwd(), _content_above(file)
    own = here / "content" if _is_site(here) else _content_above(here / file.name)
    is_nested = named and _real(named.parent).is_relative_to(here)
    folder = (named if is_nested else own) or named or here
    if not _real(file).is_relative_to(_real(folder)):
        where = "the site's content/" if own or named else "the current folder"
        message = f"this is outside {where}, so nothing was made"
        hint = "give a path such as posts/my-trip, with no '..' and no link to another folder"
        raise SiteError(Diagnostic("error", message, str(file), hint=hint))


def _real(path: Path) -> Path:
    """The real path. Unlike `Path.resolve`, it does not raise for links that lead round in a circle."""
    return Path(os.path.realpath(path))


def new_theme(path: Path) -> Path:
    folder = "themes" / path if _is_site(Path()) and len(path.parts) == 1 and path.name else path
    _create(_starter("theme", folder, {"name": _quoted(folder.resolve().name)}))
    return folder


def _starter(kind: str, folder: Path, values: dict[str, str]) -> dict[Path, str]:
    files = {}
    for file in sorted(file for file in (_STARTERS / kind).rglob("*") if file.is_file()):
        text = file.read_text(encoding="utf-8")
        for name, value in values.items():
            text = text.replace(f"%{name}%", value)
        path = file.relative_to(_STARTERS / kind).with_name(_RENAMED.get(file.name, file.name))
        files[folder / path] = text
    return files


def _create(files: dict[Path, str]) -> None:
    """Writes all of the files, or none if one exists."""
    if taken := [file for file in files if os.path.lexists(file)]:
        raise SiteError(
            *(Diagnostic("error", "this exists already, so nothing was made", str(file)) for file in taken)
        )
    for file, text in files.items():
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            with file.open("x", encoding="utf-8", errors="replace", newline="\n") as stream:
                stream.write(text)
        except OSError as error:
            raise SiteError(Diagnostic("error", f"cannot write: {error.strerror}", str(file))) from None


def _is_site(folder: Path) -> bool:
    return any((folder / name).exists() for name in ("content", *SETTINGS_FILES))


def _now(site: Path) -> str:
    """The time in the site's zone. It has its offset, so that the page is not in the future in any zone."""
    try:
        zone = read_settings(str(site), lambda warning: None).zone
    except SiteError:
        zone = UTC
    return datetime.now(zone).isoformat(" ", "seconds")


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
