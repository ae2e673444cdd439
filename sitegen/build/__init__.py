"""What to do and in which process: plan, cache, workers and the output folder."""

from sitegen.build.builder import Builder, build
from sitegen.build.options import Options
from sitegen.build.report import Report

__all__ = ["Builder", "Options", "Report", "build"]
