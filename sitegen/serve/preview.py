"""What `sitegen serve` does with each build: show it in the browsers, then index it for search."""

from collections.abc import Generator
from contextlib import closing

from sitegen.pipeline import Report
from sitegen.serve.gallery import Gallery
from sitegen.serve.indexing import Indexer
from sitegen.serve.rebuilds import Rebuilds
from sitegen.serve.server import Server


def previews(first: Report, rebuilds: Rebuilds, server: Server) -> Generator[Report, None, None]:
    """Each build's report, once the server has it. Closing the generator ends every thread."""
    builder = rebuilds.builder
    server.show_gallery(Gallery(builder.root, builder.options))
    with (
        server,
        Indexer(builder.index_search, rebuilds.is_outdated, rebuilds.warn) as indexer,
        closing(rebuilds.reports(first)) as reports,
    ):
        for report in reports:
            server.publish(report, builder.output, builder.base_path)
            if report.ok:
                indexer.request()
            yield report
