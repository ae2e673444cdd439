"""The plugin `sitegen.jbake`: JBake's pages and variables, so that its templates run unchanged."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from sitegen.config.settings import Settings
from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Warn
from sitegen.plugins.jbake.arranging import arrange
from sitegen.plugins.jbake.config import Config
from sitegen.plugins.jbake.images import with_absolute_images
from sitegen.plugins.jbake.variables import names_in, variables_of
from sitegen.plugins.jbake.written_headers import JBakeHeaders
from sitegen.plugins.models import Arrangement, Model, SiteReader


@dataclass(frozen=True)
class _JBake:
    """JBake's `Model`."""

    config: Config

    def adjusted(self, settings: Settings) -> Settings:
        attributes = self.config.exported_attributes | settings.asciidoc.attributes
        return replace(
            settings,
            asciidoc=replace(settings.asciidoc, attributes=attributes),
            header_format=JBakeHeaders(self.config["header.separator"]),
        )

    def arrange(
        self, records: Mapping[str, PageRecord], is_due: Callable[[datetime], bool], report: Warn
    ) -> Arrangement:
        return arrange(self.config, records, is_due, report)

    def variables(self, page_id: str, site: SiteReader) -> dict[str, Any]:
        return variables_of(self.config, page_id, site)

    def names(self, metas: Iterable[Mapping[str, Any]]) -> dict[str, Collection[str]]:
        return names_in(self.config, metas)

    def body(self, html: str, page_id: str, site: SiteReader) -> str:
        if page_id.endswith(".html") and not html.endswith("\n"):  # JBake ends every line that it reads.
            html += "\n"
        if not self.config.is_on("img.path.update") or not (header := site.field(page_id, "header")):
            return html
        return with_absolute_images(html, header["file"], self.config)


def make_model(settings: Settings) -> Model:
    return _JBake(Config.of(settings))
