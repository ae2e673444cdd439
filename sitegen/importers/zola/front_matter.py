"""Changes the front matter that sitegen and Zola read differently."""

from datetime import UTC, date, datetime, time, timedelta

from sitegen.importers.report import ImportReport
from sitegen.importers.zola.pages import Content, ZolaPage

# Zola ignores these, which a page may still have from an earlier generator.
_IGNORED_BY_ZOLA = ("layout", "url", "permalink", "published", "hidden", "redirect_to", "vtl")
_USUAL_TEMPLATES = ("page.html", "section.html", "index.html")


def convert_front_matter(page: ZolaPage, content: Content, report: ImportReport) -> None:
    """Keeps a page published or not as it was, and reports one that a template of its own made."""
    file, keys = page.file, page.front_matter
    for key in _IGNORED_BY_ZOLA:
        if key in file.meta and not (page.is_section and key == "redirect_to"):
            report.left_out(file.path, keys.line(key), f"Zola ignores '{key}', and sitegen would not")
            del file.meta[key]
    template = keys.get("template", "page.html")
    if template not in _USUAL_TEMPLATES and not page.is_section and not file.body.strip():
        message = f"all that this page showed came from templates/{template}; give it a text or a layout"
        report.needs_review(file.path, keys.line("template"), message)
    if page.is_section:
        return
    today = datetime.now(UTC).date()
    if (day := _day(page)) and day >= today:  # Zola does not wait for a page's date.
        file.meta["publishDate"] = datetime.combine(today - timedelta(days=1), time(), UTC)
    section = content.section(page.section_folder, page.language)
    order = section.front_matter.get("sort_by", "") if section else ""
    if (order == "date" and not page.has_date) or (order == "weight" and "weight" not in file.meta):
        file.meta["hidden"] = True
        message = f"Zola passes over this page, which has no {order}; it is now published, but in no list"
        report.needs_review(file.path, 0, message)


def keep_address(page: ZolaPage, actual: str, report: ImportReport) -> None:
    """Gives a page that sitegen would put at another path the one that it had."""
    meta = page.file.meta
    root = f"/{page.language}/"
    if page.language != page.config.language and not page.path.startswith(root):
        meta["aliases"] = [*page.front_matter.texts("aliases"), page.path]
        message = f"a translation stays below {root}, so {page.path} now redirects to {actual}"
        report.needs_review(page.file.path, page.front_matter.line("path"), message)
    else:
        meta["path"] = page.path


def _day(page: ZolaPage) -> date | None:
    try:
        return date.fromisoformat(str(page.file.meta.get("date", page.name))[:10])
    except ValueError:
        return None
