"""Carries over the redirects plugin."""

from posixpath import normpath
from typing import Any

from sitegen.importers.mkdocs.config import Config
from sitegen.importers.mkdocs.files import DocsFiles, is_page, new_name
from sitegen.importers.new_site import NewSite
from sitegen.model.urls import EXTERNAL


def import_redirects(config: Config, files: DocsFiles, site: NewSite) -> None:
    """Carries over the redirects plugin's map from a page that is gone to a page or a URL."""
    for old, new in config.option("redirects", "redirect_maps", dict[str, Any]()).items():
        key = f"plugins.redirects.redirect_maps.{old}"
        name, mark, fragment = str(new).partition("#")
        if not is_page(old) or old in files.pages:
            config.left_out(key, f"the redirect from {old}, which is not the name of a page that is gone")
        elif not EXTERNAL.match(name) and normpath(name) not in files.pages:
            config.left_out(key, f"the redirect to {name}, which does not exist")
        else:
            target = new_name(name) + mark + fragment
            site.settings.setdefault("redirects", {})[files.url_path(normpath(old))] = target
            site.report.converted("redirects")
