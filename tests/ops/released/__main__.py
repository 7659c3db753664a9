"""Never run this for a version that has been released: programs rely on what its list holds."""

import ast
import os
from importlib import import_module
from importlib.metadata import version

import django


def defined(body, prefix=""):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names = [node.name]
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            parts = [part for target in targets for part in ast.walk(target) if isinstance(part, ast.Name)]
            names = [part.id for part in parts if isinstance(part.ctx, ast.Store)]
        else:
            continue
        for name in names:
            if not name.startswith("_") and name != "Meta":
                yield prefix + name
                if isinstance(node, ast.ClassDef) and not prefix:
                    yield from defined(node.body, f"{name}.")


def main():
    from tests.ops.released.surface import FOLDER, ROOT, entry, interfaces

    lines = interfaces()
    for path in sorted([*ROOT.glob("routing/**/*.py"), *ROOT.glob("tdtsp_web/**/*.py")]):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        if "migrations" not in module and path.stem != "__main__":
            names = [*defined(ast.parse(path.read_text()).body), *getattr(import_module(module), "__all__", ())]
            lines[module] = [entry(module, name) for name in dict.fromkeys(names)]
    text = "".join("\t".join([heading, *entries]) + "\n" for heading, entries in lines.items())
    (FOLDER / f"{version('tdtsp')}.tsv").write_text(text)


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    main()
