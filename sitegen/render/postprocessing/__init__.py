"""What is done to the text of an output before it is published."""

from sitegen.content.files.names import HTML_SUFFIXES, suffix_of
from sitegen.render.assets.preformatted import absolute_url
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.job import Job
from sitegen.render.on_demand import request_files_used

_SCRIPTABLE_SUFFIXES = (*HTML_SUFFIXES, ".xhtml", ".svg")


def postprocess(context: JobContext, job: Job, text: str) -> bytes:
    """Filters and minifies an output's text, and requests the files that it uses."""
    suffix = suffix_of(job.key)
    for plugin in context.plugins(lambda plugin: suffix in dict(plugin.filters)):
        for change in (change for wanted, change in plugin.filters if wanted == suffix):
            with context.blaming(plugin):
                text = change(text, job.key)
                if not isinstance(text, str):
                    raise TypeError(f"a filter must return text, not {type(text).__name__}")
    if suffix in _SCRIPTABLE_SUFFIXES and not context.read(queries.setting, "autoescape"):
        from sitegen.render.postprocessing.script_urls import without_script_urls

        text = without_script_urls(context, job.subject, text)
    if suffix in HTML_SUFFIXES and context.read(queries.setting, "minify"):
        from sitegen.render.postprocessing.minify import minify

        url = context.address().url(f"/{job.key}")
        text = minify(
            text, lambda href: context.read(queries.preformatted_selectors, absolute_url(url, href))
        )
    request_files_used(context, job.key, text)
    return text.encode("utf-8", "replace")
