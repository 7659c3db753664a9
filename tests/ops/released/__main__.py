"""Lists what this version offers: what `tdtsp` exports, and what the manual's examples import.

Never run this for a version that has been released: programs rely on what its list holds.
"""

import inspect
import os
import re
from collections import defaultdict
from importlib import import_module
from importlib.metadata import version

import django

import tdtsp


def offered(manual):
    """By module, the names."""
    names = defaultdict(list, tdtsp=list(tdtsp.__all__))
    for page in sorted(manual.glob("*.md")):
        for module, imported in re.findall(r"^from (routing[\w.]*) import (.+)$", page.read_text(), re.MULTILINE):
            names[module] += imported.split(", ")
    return names


def with_members(module, name):
    found = getattr(import_module(module), name)
    members = [*vars(found), *inspect.get_annotations(found)] if inspect.isclass(found) else []
    return [name, *(f"{name}.{member}" for member in dict.fromkeys(members) if not member.startswith("_"))]


def main():
    from tests.ops.released.surface import FOLDER, ROOT, entry, interfaces

    lines = interfaces()
    for module, names in offered(ROOT / "docs").items():
        lines[module] = [entry(module, each) for name in dict.fromkeys(names) for each in with_members(module, name)]
    text = "".join("\t".join([heading, *entries]) + "\n" for heading, entries in lines.items())
    (FOLDER / f"{version('tdtsp')}.tsv").write_text(text)


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    main()
