import re

import pytest

from tests.importers.imported import Imported


class Hugo(Imported):
    def between_marks(self, path):
        """What a page shows between the words START and STOP."""
        return re.findall(r"START((?:(?!START).)*?)STOP", self.html(path))[-1].strip()


@pytest.fixture
def imported(tmp_path, theme):
    """Imports a Hugo site, and builds it with no diagnostic."""
    return lambda files: Hugo(tmp_path, {"hugo.toml": 'title = "T"\n', **files}, theme).build()
