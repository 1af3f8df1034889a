"""Imports point one way: a part of the package uses only the parts before it, and no modules form a circle.

An import counts wherever it stands: in a function, or under TYPE_CHECKING.
"""

import ast
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import exactlp

ORDER = [
    "errors",
    "_support",
    "checking",
    "checker",
    "kernels",
    "exact",
    "language",
    "files",
    "lp",
    "parallel",
    "models",
    "sweeps",
    "prover",
    "cutting",
    "bounds",
    "formulas",
    "coq",
    "games",
    "papers",
    "api",
    "report",
    "optimize",
    "cli",
    "__main__",
]

EXCUSED = {
    # It runs on a worker, and tries this import only to learn whether the package there is whole.
    "exactlp.parallel.gate": "exactlp.sweeps.api",
}
"""The imports that may close a circle, each with its reason."""


def imports_by_module(root):
    """For each module under the package's folder, the modules of the package that it imports.

    The top `__init__` is left out: it names every part, and loads each on first use. A kernel's stub
    stands for a module that imports nothing: it only names the types that its callers pass.
    """
    paths = {}
    for path in [*root.rglob("*.py"), *root.rglob("*.pyi")]:
        parts = path.relative_to(root.parent).with_suffix("").parts
        paths[".".join(parts).removesuffix(".__init__")] = path
    del paths[root.name]
    imports = {}
    for module, path in paths.items():
        package = module if path.stem == "__init__" else module.rpartition(".")[0]
        used = imported_in(path, package, paths) if path.suffix == ".py" else ()
        imports[module] = set(used) & paths.keys()
    return imports


def imported_in(path, package, modules):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                submodule = f"{source}.{alias.name}"
                yield submodule if submodule in modules else source


def circle_in(imports):
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return None


@pytest.fixture(scope="module")
def imports():
    return imports_by_module(Path(exactlp.__file__).parent)


def test_imports_point_one_way(imports):
    def rank(module):
        return ORDER.index(module.split(".")[1])

    for module, used_modules in imports.items():
        for used in used_modules:
            assert rank(used) <= rank(module), f"{module} imports {used}"


def test_no_modules_form_a_circle(imports):
    others = {module: used - {EXCUSED.get(module)} for module, used in imports.items()}
    assert circle_in(others) is None


@pytest.mark.parametrize(
    "closing",
    [
        "import top.part.a",
        "from top.part import a",
        "from . import a",
        "if TYPE_CHECKING:\n    from top.part.a import A",
        "def late():\n    from .a import A",
    ],
)
def test_a_circle_is_seen_however_it_is_closed(tmp_path, closing):
    root = tmp_path / "top"
    (root / "part").mkdir(parents=True)
    sources = {"__init__": "", "part/__init__": "", "part/a": "from top.part.b import B", "part/b": ""}
    for name, source in sources.items():
        (root / f"{name}.py").write_text(source)
    assert circle_in(imports_by_module(root)) is None
    (root / "part/b.py").write_text(closing)
    assert set(circle_in(imports_by_module(root))) == {"top.part.a", "top.part.b"}
