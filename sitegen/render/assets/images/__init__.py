"""Resized, cropped and converted images: `plan` works out the sizes, and `pixels` calls Pillow."""

from sitegen.render.assets.images.pixels import convert, is_animated, measure
from sitegen.render.assets.images.plan import (
    AUTO,
    IMAGE_SUFFIXES,
    ImageSpec,
    check_suffix,
    plan_image,
)

__all__ = [
    "AUTO",
    "IMAGE_SUFFIXES",
    "ImageSpec",
    "check_suffix",
    "convert",
    "is_animated",
    "measure",
    "plan_image",
]
