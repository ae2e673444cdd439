"""From sources to outputs: the stages, their scheduler and workers, the cache and the output folder."""

from sitegen.config.options import Options
from sitegen.pipeline.builder import Builder, build
from sitegen.pipeline.report import Report

__all__ = ["Builder", "Options", "Report", "build"]
