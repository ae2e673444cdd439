"""Opens a pipeline for a command that only reports on a site, and so writes nothing into it."""

import os
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from tempfile import TemporaryDirectory

from sitegen.config.options import Options, Progress, no_progress
from sitegen.config.themes import THEME_FILE
from sitegen.pipeline.cache.database import Database
from sitegen.pipeline.cache.store import Cache
from sitegen.pipeline.destination import Destination
from sitegen.pipeline.pipeline import Pipeline
from sitegen.sources.setup import SETTINGS_FILES, Setup, configure, configure_theme


def setup_of(
    folder: str | os.PathLike[str], options: Options, unsaved: Mapping[str, bytes] | None = None
) -> Setup:
    """The setup of a site's folder or a theme's. Raises SiteError if its settings cannot be used."""
    root = os.path.realpath(folder)

    def has(name: str) -> bool:
        return os.path.exists(os.path.join(root, name))

    is_theme = has(THEME_FILE) and not any(map(has, SETTINGS_FILES))
    return configure_theme(root, unsaved) if is_theme else configure(root, options, unsaved)


def in_memory(folder: str | os.PathLike[str], options: Options) -> Pipeline:
    """A pipeline for a few jobs. It keeps no outputs."""
    pipeline = Pipeline(Cache(Database.in_memory()), options)
    pipeline.scan(setup_of(folder, options), Destination())
    return pipeline


@contextmanager
def with_workers(
    setup: Setup, options: Options, destination: Destination, progress: Progress = no_progress
) -> Iterator[Pipeline]:
    """A pipeline for the whole site. Workers read bodies from a file, so its cache is a temporary one."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        file = os.path.join(folder, "cache.sqlite")
        with closing(Cache(Database.open(file), file)) as cache:
            pipeline = Pipeline(cache, options, progress)
            pipeline.scan(setup, destination)
            yield pipeline
