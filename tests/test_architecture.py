"""The layout of docs/architecture.md: code imports only from above, and never in a circle.

Imports inside functions and those for type checking count too.
"""

import ast
import graphlib
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

# From the top. Parts that share a row know nothing of each other.
LAYOUT = [
    "corpora_readers",
    "kernel display extras pickles version",
    "documents",
    "tokenize",
    "features",
    "model",
    "decoding",
    "english",
    "training",
    "adaptation",
    "taggers",
    "pointwise",
    "parsing",
    "evaluation",
    "active_learning",
    "recipe",
    "pipeline",
    "cli",
    "__main__ _pyinstaller",
]
ROWS = {part: row for row, parts in enumerate(LAYOUT) for part in parts.split()}
POINTWISE_LAYOUT = ["model", "decoding", "training", "taggers"]


@cache
def modules():
    """The syntax tree of each module, by its name. A kernel's is that of its stub."""
    trees = {}
    for package in "corpora_readers", "nltk_dms":
        for path in [*(ROOT / package).rglob("*.py"), *(ROOT / package).rglob("*.pyi")]:
            name = ".".join(path.relative_to(ROOT).with_suffix("").parts)
            trees[name.removesuffix(".__init__")] = ast.parse(path.read_text("utf-8"))
    return trees


def imported_names(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, "write imports in full"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


@cache
def imports():
    """For each module, those of ours that it imports."""
    graph = {}
    for module, tree in modules().items():
        graph[module] = set()
        for name in imported_names(tree):
            while name and name not in modules():
                name = name.rpartition(".")[0]
            if name and name != module:
                graph[module].add(name)
    return graph


def part_of(module):
    package, _, rest = module.partition(".")
    return rest.partition(".")[0] if package == "nltk_dms" and rest else package


def test_every_part_has_its_place():
    assert {part_of(module) for module in modules()} == {"nltk_dms", *ROWS}


@pytest.mark.parametrize("part", ROWS)
def test_a_part_imports_only_from_above(part):
    allowed = {part} | {other for other, row in ROWS.items() if row < ROWS[part]}
    if ROWS[part] >= ROWS["recipe"]:  # These use the package as its users do.
        allowed.add("nltk_dms")
    wrong = [
        (module, imported)
        for module in imports()
        for imported in imports()[module]
        if part_of(module) == part and part_of(imported) not in allowed
    ]
    assert wrong == []


def test_the_pointwise_system_has_the_same_order_inside():
    def row(module):
        return POINTWISE_LAYOUT.index(module.split(".")[2])

    inside = {module for module in modules() if module.startswith("nltk_dms.pointwise.")}
    pairs = [(module, imported) for module in inside for imported in imports()[module] & inside]
    assert pairs
    assert [pair for pair in pairs if row(pair[0]) < row(pair[1])] == []


def test_no_import_goes_round_in_a_circle():
    order = list(graphlib.TopologicalSorter(imports()).static_order())  # Raises CycleError.
    assert set(order) == set(modules())


def is_private(name):
    of_named_tuples = ("_asdict", "_fields", "_make", "_replace")
    is_anothers = name in (*of_named_tuples, "_params")  # The last is Punkt's.
    return name.startswith("_") and not name.startswith("__") and not is_anothers


def defined_names(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id


def used_names(tree):
    """The names that a module imports, and the attributes that it reads from other objects."""
    yield from (name.rpartition(".")[2] for name in imported_names(tree))
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) not in ("self", "super()"):
            yield node.attr


def test_no_module_uses_the_private_names_of_another():
    own = {module: set(defined_names(tree)) for module, tree in modules().items()}
    ours = set(filter(is_private, set().union(*own.values())))
    wrong = [
        (module, name)
        for module, tree in modules().items()
        for name in used_names(tree)
        if name in ours and name not in own[module]
    ]
    assert ours
    assert wrong == []
