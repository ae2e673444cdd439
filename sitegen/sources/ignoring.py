"""The files that editors and operating systems leave beside people's work."""

import re

from sitegen.patterns import lazy_pattern

MANIFEST = ".sitegen-manifest.json"
# Marks an output folder among the sources. It holds that folder's path, so a copy is not taken for it.
OUTPUT_MARKER = ".sitegen-output"

_LITTER = lazy_pattern(
    r"""
    .*~ | \#.*\# | \.\#.* | \..*\.sw[a-px] | .*\.(?:swp|swx|kate-swp|tmp|crswap|crdownload)
    | .*\.tmp\.\d[\w.]* | .*___jb_(?:tmp|old)___ | \.goutputstream-.* | ~\$.* | \.~lock\..* | \._.*
    | \.DS_Store | Thumbs\.db | [Dd]esktop\.ini | \.directory | __pycache__
    | \.git | \.gitignore | \.gitkeep | \.gitattributes | \.keep | \.hg | \.svn | \.sitegen.*
    """,
    re.VERBOSE | re.DOTALL,
)
# vim tests a folder by writing 4913, or else 5036 and so on; `sed -i` writes sedXXXXXX.
_LITTER_FILES = lazy_pattern(r"4913|5036|5159|5282|sed(?![a-z]{6})[A-Za-z0-9]{6}")
_DOTTED_BUT_PUBLISHED = (".well-known", ".htaccess", ".nojekyll")


def is_ignored(name: str, in_static: bool, is_folder: bool = False) -> bool:
    """static/ keeps its dotted files, which hosts read; elsewhere they are the user's own business."""
    if _LITTER.fullmatch(name) or (not is_folder and _LITTER_FILES.fullmatch(name)):
        return True
    return name[0] == "." and not in_static and not name.startswith(_DOTTED_BUT_PUBLISHED)
