"""What each variable and field means. Hover shows these, and a test holds the manual's tables to them."""

from sitegen.render.templates.hooks import HOOK_FIELDS

VARIABLES = {
    "page": "The page that is being rendered",
    "site": "The site, in the page's language",
    "paginator": "One page of a list",
    "esc": "Escapes text for HTML, XML, scripts and URLs",
    "math": "Arithmetic, rounding and totals",
    "collection": "Sorts, filters and groups lists",
}
FIELDS = {
    "page": {
        "title": "Its title",
        "description": "Its description, or else the start of its text",
        "url": "Its URL without the host, such as `/docs/posts/a/`",
        "permalink": "Its URL with the host",
        "date": "Its date, or null",
        "updated": "When it last changed, or else its date",
        "content": "Its body, as HTML",
        "summary": "Its summary, as HTML",
        "toc": "The headings, each with `level`, `id`, `title` and `children`",
        "word_count": "The number of words outside code blocks",
        "reading_time": "The minutes that it takes to read",
        "opens_with_title": "Whether the body starts with an `h1` of its own",
        "kind": "Its kind, such as `page` or `section`",
        "section": "Its top folder",
        "source": "Its file",
        "draft": "Whether it is a draft",
        "terms": "Its terms by taxonomy, as in `terms.tags`. A term is a page that also has a `name`. "
        "On a taxonomy's page, the list of its terms.",
        "prev": "The page before it in its folder's list, which is the newer one",
        "next": "The page after it in its folder's list",
        "parent": "The folder's page",
        "ancestors": "The pages above it, from the home page down",
        "pages": "A list's own pages",
        "sections": "The folders directly in it",
        "children": "Its pages and sections together, by `weight` and then title",
        "before": "The page before it when the whole site is read in the order of `children`",
        "after": "The page after it when the whole site is read in the order of `children`",
        "all_pages": "The pages at any depth below it",
        "backlinks": "The pages whose bodies link to it",
        "files": "Its files, each with `name`, `url` and `type`",
        "related": "Up to ten pages that share its terms, the closest first",
        "language": "The code of its language",
        "language_name": "The name of its language",
        "translations": "The same page in the other languages",
        "feeds": "A list's feeds, each with `url`, `type` and `title`",
    },
    "site": {
        "title": "The site's title, in the page's language",
        "description": "The site's description, in the page's language",
        "base_url": "The address at which the site is published",
        "language": "The code of the page's language",
        "params": "The `params` of the settings, over those of the theme",
        "menus": "The menus of the settings, by name",
        "origin": "The scheme and host of `base_url`",
        "home": "The home page",
        "pages": "All single pages, from the newest",
        "sections": "The top folders",
        "taxonomies": "Each taxonomy's terms by name, as in `taxonomies.tags`",
        "data": "The data files, as in `data.NAME`",
        "strings": "The translated strings of `i18n/`",
        "languages": "The site's languages, each with `code`, `name` and `url`",
        "direction": "The direction of the page's language, `ltr` or `rtl`",
        "feeds": "The home page's feeds",
        "search": "Whether there is a search index",
        "search_url": "The URL of the search index's folder",
        "env": "The name of the environment",
        "time": "When the build ran, or `SOURCE_DATE_EPOCH`",
        "page": "The page of a source file or a path, or null",
        "url": "The URL of a path or a source file, under the sub-path",
        "absolute": "The URL of a path or a source file, with the host",
        "asset": "A file of `static/`, published under a name that changes with its content",
        "image": "An image, resized or converted",
        "files": "A page's files, even on a site that has a key named `files`",
        "related": "A page's related pages, even on a site that has a key named `related`",
        "render_alerts": "HTML with the default theme's label in each alert",
    },
    "paginator": {
        "pages": "The pages to show",
        "number": "Which page of the list this is, from 1",
        "total": "How many pages the list has",
        "url": "Its own URL",
        "first_url": "The URL of the list's first page",
        "last_url": "The URL of the list's last page",
        "prev_url": "The URL of the page before it, or null",
        "next_url": "The URL of the page after it, or null",
    },
}


def meaning_of(kind: str, name: str) -> str:
    """The meaning of a field of a page, the site, a paginator or a hook; with no `kind`, of a variable."""
    if not kind:
        return VARIABLES.get(name, "")
    return (FIELDS | HOOK_FIELDS)[kind].get(name, "A key of the front matter" if kind == "page" else "")
