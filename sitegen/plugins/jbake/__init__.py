"""The plugin `sitegen.jbake`: JBake's pages and variables, so that its templates run unchanged."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sitegen.config.settings import Settings
from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Warn
from sitegen.plugins.jbake.arranging import arrange
from sitegen.plugins.jbake.config import Config
from sitegen.plugins.jbake.images import with_absolute_images
from sitegen.plugins.jbake.variables import variables_of
from sitegen.plugins.models import Arrangement, Model, SiteReader


@dataclass(frozen=True)
class _JBake:
    config: Config

    def arrange(
        self, records: Mapping[str, PageRecord], is_due: Callable[[datetime], bool], report: Warn
    ) -> Arrangement:
        return arrange(self.config, records, is_due, report)

    def variables(self, page_id: str, site: SiteReader) -> dict[str, Any]:
        return variables_of(self.config, page_id, site)

    def body(self, html: str, page_id: str, site: SiteReader) -> str:
        if not self.config.is_on("img.path.update") or not (header := site.field(page_id, "header")):
            return html
        return with_absolute_images(html, header["file"], self.config)


def make_model(settings: Settings) -> Model:
    return _JBake(Config.of(settings))
