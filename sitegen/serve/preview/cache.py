"""A preview's cache folder, which it keeps locked and open, and replaces when that is of no more use."""

import os
from collections.abc import Callable
from contextlib import ExitStack, closing

from sitegen.config.options import Options
from sitegen.pipeline.cache.database import delete_database
from sitegen.pipeline.cache.folder import locked_for_preview
from sitegen.pipeline.cache.opening import open_cache
from sitegen.pipeline.output import renaming
from sitegen.pipeline.pipeline import Pipeline
from sitegen.render.job import Job, body_job
from sitegen.render.runtime import Runtime
from sitegen.serve.preview.folder import PreviewFolder


class PreviewCache:
    """A locked cache folder, with the pipeline and the outputs that are kept in it.

    `identity` is that of the code that fills it. With `is_fresh`, it starts empty.
    """

    def __init__(self, root: str, options: Options, identity: str, is_fresh: bool) -> None:
        with ExitStack() as resources:
            self._identity = identity
            self.dir = resources.enter_context(locked_for_preview(root))
            if is_fresh:
                delete_database(self.dir.database)
            cache = resources.enter_context(closing(open_cache(self.dir.database, identity)))
            self.pipeline = Pipeline(cache, options)
            self.outputs = PreviewFolder(self.dir.preview, self._source_file, self._may_replace)
            renaming.remove_tree(self.dir.scratch)
            os.mkdir(self.dir.scratch)
            self._database = os.stat(self.dir.database)
            self._resources = resources.pop_all()

    def close(self) -> None:
        self._resources.close()

    def is_usable(self, identity: str) -> bool:
        """Whether the folder is still there, and was filled by code of this identity."""
        try:
            is_there = os.path.samestat(os.stat(self.dir.database), self._database)
        except OSError:
            return False
        return is_there and identity == self._identity and os.path.isdir(self.dir.preview)

    def runtime(self, checkpoint: Callable[[], None]) -> Runtime:
        return Runtime(self.dir.scratch, checkpoint=checkpoint, is_background=True)

    def _source_file(self, path: str) -> str:
        return self.pipeline.sources.file(path)

    def _may_replace(self, job: Job) -> bool:
        """Whether a job's output may replace the last. A page whose body has failed lacks its macros."""
        body = self.pipeline.scheduler.current.get(body_job(job.subject).key)
        return not (body and body.reports.has_failed and self.outputs.output(job.key))
