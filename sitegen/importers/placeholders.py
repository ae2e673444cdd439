"""The placeholder macro for a template that cannot be translated."""

from collections.abc import Iterable

from sitegen.importers.new_site import NewSite
from sitegen.importers.vtl import definition

_BODY = """\
#if($arguments)
#foreach($argument in $arguments)
<span class="argument">$!argument</span>
#end
#end
$!bodyContent"""


def add_placeholder(
    site: NewSite,
    name: str,
    origin: str,
    line: int,
    reason: str,
    parameters: Iterable[str] = ("arguments...",),
    body: str = "",
) -> None:
    """Adds a macro that shows its arguments and its body, for a template that cannot be translated.

    The original, if the site has it, is kept beside the macro, and the report asks a person to finish it.
    An importer that knows the calls can give `parameters` and a `body` that suit them.
    """
    doc = f"Shows its arguments and its body, until it is rewritten: {reason}."
    if site.source.is_file(origin):
        kept = f"macros/{name}.original.md"  # Any other suffix would make it a library.
        site.copy(origin, kept)
        doc += f" The original is {kept}."
    body = body or f'<div class="{name}">\n{_BODY}\n</div>'
    site.write(f"macros/{name}.vm", definition(name, parameters, body, doc))
    message = f"rewrite macros/{name}.vm, which only shows its arguments and body: {reason}"
    site.report.needs_review(origin, line, message)
