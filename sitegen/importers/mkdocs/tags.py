"""Turns the tags plugin's mark for a list of all tags into the call of a macro."""

import re

from sitegen.importers import vtl
from sitegen.importers.edits import Edit, find_outside_code
from sitegen.importers.mkdocs.config import Config
from sitegen.importers.new_site import NewSite

_MARK = re.compile(r"(?m)^(?:\[TAGS\]|<!-- material/tags -->) *$")
_MACRO = """\
#foreach($term in $site.taxonomies.tags)
<h2 id="tag:$term.name.toLowerCase().replace(" ", "-")"><a href="$term.url">$term.name</a></h2>
<ul>
  #foreach($tagged in $term.pages)
<li><a href="$tagged.url">$tagged.title</a></li>
  #end
</ul>
#end"""


def tag_edits(config: Config, text: str, site: NewSite) -> list[Edit]:
    """The edits that turn each mark into a call. The macro is written if there is any."""
    if "tags" not in config.plugins:
        return []
    marks = find_outside_code(_MARK, text, "python-markdown")
    if marks:
        site.write("macros/tag_index.vm", vtl.definition("tag_index", [], _MACRO, "Lists each tag's pages."))
    return [(*mark.span(), vtl.call("tag_index")) for mark in marks]
