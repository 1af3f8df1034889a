"""Imports point one way, as the table in docs/architecture.md says, and no two public things share a name.

An import counts wherever it stands: in a function, under TYPE_CHECKING, or as a string.
"""

import ast
import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import exactlp

PACKAGE = Path(exactlp.__file__).parent
PAGE = (Path(__file__).parents[1] / "docs" / "architecture.md").read_text("utf-8")
TABLE = PAGE.partition("| part | job |")[2].partition("\n\n")[0]
ORDER = [
    name for cell in re.findall(r"^\|([^|]*)", TABLE, re.MULTILINE) for name in re.findall(r"`(\w+)", cell)
]

UPWARD = {("exactlp._support.result", "exactlp.report")}
"""The one exception, which that page states too: a result finds its report when it is first printed."""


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
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value != package:
            yield node.value.removesuffix(".")  # In an f-string, this is the part before a name.


def circle_in(imports):
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return None


@pytest.fixture(scope="module")
def imports():
    return imports_by_module(PACKAGE)


def test_the_table_lists_every_part_once(imports):
    assert sorted(ORDER) == sorted({module.split(".")[1] for module in imports})


def test_imports_point_one_way(imports):
    def rank(module):
        return ORDER.index(module.split(".")[1])

    pairs = [(module, used) for module, used_modules in imports.items() for used in used_modules]
    assert {(module, used) for module, used in pairs if rank(used) > rank(module)} == UPWARD


def test_the_prover_knows_nothing_of_the_solvers(imports):
    used = {used.split(".")[1] for module in imports if ".prover" in module for used in imports[module]}
    assert "exact" in used and not used & {"cutting", "lp"}


def test_no_modules_form_a_circle(imports):
    downward = {
        module: {used for used in imports[module] if (module, used) not in UPWARD} for module in imports
    }
    assert circle_in(downward) is None


def test_no_two_types_share_a_name():
    """The checker stands alone, and has names of its own."""
    homes = defaultdict(list)
    for path in PACKAGE.rglob("*.py"):
        if not path.relative_to(PACKAGE).parts[0].startswith("check"):
            pattern = r"^(?:class )?([A-Z][a-z]\w*)(?:[(:]| = )"
            for name in re.findall(pattern, path.read_text("utf-8"), re.MULTILINE):
                homes[name].append(str(path.relative_to(PACKAGE)))
    assert homes["Bound"] == ["bounds/bound.py"]
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}


@pytest.mark.parametrize(
    "closing",
    [
        "import top.part.a",
        "from top.part import a",
        "from . import a",
        "if TYPE_CHECKING:\n    from top.part.a import A",
        "def late():\n    from .a import A",
        "import_module('top.part.a')",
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
