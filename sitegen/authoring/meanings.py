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
        "title": "The page's title",
        "description": "The `description` of the front matter, or else the start of the text",
        "url": "The page's URL without the host, such as `/docs/posts/a/`",
        "permalink": "The page's URL with the host",
        "date": "The page's date, or null if it has none",
        "updated": "The date when the page last changed, or else its `date`",
        "content": "The page's body, as HTML",
        "summary": "The page's summary, as HTML",
        "toc": "The headings, each with `level`, `id`, `title` and `children`",
        "word_count": "The number of words outside code blocks",
        "reading_time": "The number of minutes that the page takes to read",
        "opens_with_title": "Whether the body starts with an `h1` of its own",
        "kind": "The page's kind, such as `page` or `section`",
        "section": "The top folder of `content/` that holds the page",
        "source": "The path of the page's source file",
        "draft": "Whether the page is a draft",
        "terms": "The page's terms by taxonomy, as in `terms.tags`; "
        "on a taxonomy's page, the list of its terms",
        "prev": "The page before this one in its folder's list, which is the newer one",
        "next": "The page after this one in its folder's list",
        "parent": "The page of the folder that holds this one",
        "ancestors": "The pages above this one, from the home page down",
        "pages": "On a list, the pages that belong directly to it",
        "sections": "The folders directly inside this one",
        "children": "The `pages` and `sections` together, ordered by `weight` and then by title",
        "before": "The page before this one when the whole site is read in the order of `children`",
        "after": "The page after this one when the whole site is read in the order of `children`",
        "all_pages": "The pages at any depth below this one",
        "backlinks": "The pages whose bodies link to this one",
        "files": "The page's files, each with `name`, `url` and `type`",
        "related": "Up to ten pages that share terms with this one, the closest first",
        "language": "The code of the page's language",
        "language_name": "The name of the page's language",
        "translations": "The same page in the site's other languages",
        "feeds": "On a list, its feeds, each with `url`, `type` and `title`",
    },
    "site": {
        "title": "The site's title, in the page's language",
        "description": "The site's description, in the page's language",
        "base_url": "The address at which the site is published",
        "language": "The code of the page's language",
        "params": "The `params` of the settings, with the theme's as defaults",
        "menus": "The menus of the settings, by name",
        "origin": "The scheme and host of `base_url`",
        "home": "The home page",
        "pages": "All single pages, the newest first",
        "sections": "The top folders of `content/`",
        "taxonomies": "Each taxonomy's terms by name, as in `taxonomies.tags`",
        "data": "The data files, as in `data.NAME`",
        "strings": "The translated strings of `i18n/`",
        "languages": "The site's languages, each with `code`, `name` and `url`",
        "direction": "The direction of the page's language, `ltr` or `rtl`",
        "feeds": "The home page's feeds",
        "search": "Whether there is a search index",
        "search_url": "The URL of the search index's folder",
        "env": "The name of the environment",
        "time": "The time of the build, or that of `SOURCE_DATE_EPOCH` if it is set",
        "page": "The page that a source file or a path names, or null",
        "url": "The URL of a path or a source file, with the sub-path added",
        "absolute": "The URL of a path or a source file, with the host",
        "render_alerts": "The given HTML, with the default theme's label added to each alert",
        "asset": "A file of `static/`, published under a name that changes with its content",
        "image": "An image, resized or converted",
        "files": "A page's files, even on a site that has a key named `files`",
        "related": "A page's related pages, even on a site that has a key named `related`",
    },
    "paginator": {
        "pages": "The pages to show",
        "number": "Which page of the list this is, from 1",
        "total": "How many pages the list is split into",
        "url": "The URL of this page of the list",
        "first_url": "The URL of the list's first page",
        "last_url": "The URL of the list's last page",
        "prev_url": "The URL of the list's previous page, or null",
        "next_url": "The URL of the list's next page, or null",
    },
}


def meaning_of(kind: str, name: str) -> str:
    """The meaning of a field of a page, the site, a paginator or a hook; with no `kind`, of a variable."""
    if not kind:
        return VARIABLES.get(name, "")
    return (FIELDS | HOOK_FIELDS)[kind].get(name, "A key of the front matter" if kind == "page" else "")
