"""The option `img.path.update`, which makes the address of each image count from the site's root."""

import posixpath
import re

from sitegen.plugins.jbake.config import Config

_SOURCE = re.compile(r"""(<img\s(?:[^<>]*?\s)?src=["'])(?![a-z][a-z\d+.-]*:|//)([^"'<>]+)""", re.IGNORECASE)


def with_absolute_images(html: str, source: str, config: Config) -> str:
    """The body of the page that is made from `source`, with its images' addresses changed."""
    folder = posixpath.dirname(source).partition("/")[2]

    def changed(image: re.Match[str]) -> str:
        path = posixpath.join(folder, image[2].removeprefix("./"))
        if config.is_on("img.path.prepend.host"):
            path = f"{config['site.host'].rstrip('/')}/{path.lstrip('/')}"
        return image[1] + path

    return _SOURCE.sub(changed, html)
