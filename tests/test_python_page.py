import re
import subprocess
import sys
from pathlib import Path

import pytest

import tdtsp

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "python.md").read_text()
EXAMPLES = re.findall(r"```python\n(.*?)```\s+```text\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.parametrize(("program", "printed"), EXAMPLES, ids=["from numbers", "from files"])
def test_an_example_prints_what_the_page_says_without_django(program, printed):
    check = "import sys\nassert 'django' not in sys.modules"
    assert subprocess.check_output([sys.executable, "-c", program + check], text=True, cwd=ROOT) == printed


def test_the_page_lists_every_public_name():
    assert [name for name in tdtsp.__all__ if not re.search(rf"`{name}[`(]", PAGE)] == []
