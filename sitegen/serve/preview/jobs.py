"""Finds the job that makes an output, while most of the site's pages may not have been rendered yet."""

from sitegen.pipeline.pipeline import Pipeline
from sitegen.render.assets.urls import asset_of, is_processed_image, without_fingerprint
from sitegen.render.dependencies.fields import SEARCH_FOLDER
from sitegen.render.job import Job


def job_for(pipeline: Pipeline, key: str) -> Job | None:
    """A job that is planned, that a page has requested, or that an asset's name stands for."""
    if job := pipeline.index.plan.outputs.get(key) or pipeline.scheduler.requested.get(key):
        return job
    if (name := without_fingerprint(key)) == key:
        return None
    try:
        return next((job for job in asset_of(pipeline.snapshot, name).jobs if job.key == key), None)
    except ValueError:  # There is no such asset.
        return None


def may_be_requested(pipeline: Pipeline, key: str) -> bool:
    """Whether a job that has not run yet may ask for this output."""
    site = pipeline.index.site
    if is_search_file(key):
        return bool(site.settings.search)
    return is_processed_image(key) or key in site.on_demand_outputs


def is_search_file(key: str) -> bool:
    return key.startswith(f"{SEARCH_FOLDER}/")
