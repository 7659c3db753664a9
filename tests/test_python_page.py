import re
import subprocess
import sys
from pathlib import Path

import tdtsp

PAGE = (Path(__file__).parents[2] / "docs" / "python.md").read_text()


def test_the_example_prints_what_the_page_says_without_django():
    program, printed = (re.search(rf"```{kind}\n(.*?)```", PAGE, re.DOTALL)[1] for kind in ("python", "text"))
    check = "import sys\nassert 'django' not in sys.modules"
    assert subprocess.check_output([sys.executable, "-c", program + check], text=True) == printed


def test_the_page_lists_every_public_name():
    assert [name for name in tdtsp.__all__ if f"`{name}`" not in PAGE] == []
