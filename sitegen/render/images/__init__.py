"""Resized, cropped and converted images: `plan` does the arithmetic, `pixels` the work on Pillow."""

from sitegen.render.images.pixels import convert, measure
from sitegen.render.images.plan import IMAGE_SUFFIXES, ImageSpec, plan_image, suffix_of

__all__ = ["IMAGE_SUFFIXES", "ImageSpec", "convert", "measure", "plan_image", "suffix_of"]
