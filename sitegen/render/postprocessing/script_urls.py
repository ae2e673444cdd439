"""Keeps script URLs from data out of a page that was rendered with `autoescape` off.

The engine then does not know data from markup, so each such URL in the page is looked for in the data.
"""

from engine.host import block_script_urls
from sitegen.diagnostics import warning
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.script_values import source_of


def without_script_urls(context: JobContext, page_id: str, html: str) -> str:
    if not (values := context.read(queries.script_values)):
        return html

    def is_from_data(url: str, message: str) -> bool:
        if path := source_of(url, values, page_id):
            hint = "correct the URL; if the script is meant, write it in the template"
            context.diagnostics.append(warning("script-url", message, path, hint=hint))
        return bool(path)

    return block_script_urls(html, is_from_data)
