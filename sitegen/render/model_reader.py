"""Lets a plugin's model read the site from a job."""

from datetime import datetime
from typing import Any

from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries


class ModelReader:
    """The `SiteReader` of a context."""

    def __init__(self, context: JobContext) -> None:
        self._context = context

    def field(self, page_id: str, name: str) -> Any:
        return self._context.field(page_id, name)

    def body(self, page_id: str) -> str:
        return self._context.read(queries.page_content, page_id)

    def value(self, name: str) -> Any:
        return self._context.read(queries.model_value, name)

    def data(self, name: str) -> Any:
        return self._context.read(queries.data, name)

    def now(self) -> datetime:
        return self._context.now()
