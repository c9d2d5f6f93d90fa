"""Imports go one way."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import custom_components.fieldlink
from custom_components.fieldlink.families import FAMILIES

ROOT = Path(custom_components.fieldlink.__file__).parent
OF_NO_FAMILY = ("crc", "gsm")
SHARED_PROTOCOLS = {("pulsar_meter", "protocols", "pulsar")}
MAY_IMPORT = {
    "links": {"links"},
    "protocols": {"links", "protocols"},
    "base": {"const", "links", "base"},
    "storage": {"const", "links", "base", "storage"},
    "sheets": {"const", "links", "base", "sheets"},
    "meters": {"const", "links", "base", "storage", "sheets", "meters"},
    "access": {"const", "links", "base", "access"},
    "families": {
        "const",
        "links",
        "base",
        "storage",
        "meters",
        "protocols",
        "families",
    },
}
MODULES = [path.relative_to(ROOT) for path in sorted(ROOT.glob("*/**/*.py"))]


def imports(source, package):
    """Each import's parts. Our own start with an empty one."""
    for node in ast.walk(ast.parse(source.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = ["", *package[: len(package) - node.level + 1]] if node.level else []
            module = node.module.split(".") if node.module else []
            yield from ([*base, *module, alias.name] for alias in node.names)


@pytest.mark.parametrize("module", MODULES, ids=str)
def test_a_module_imports_only_what_is_below_it(module):
    layer, *package = module.parent.parts
    for first, *parts in imports(ROOT / module, module.parent.parts):
        assert first not in ("custom_components", "simulators")
        if first == "homeassistant":
            assert layer not in ("links", "protocols")
        elif not first:
            is_table = module == Path("families/__init__.py") and parts[0] == "access"
            assert parts[0] in MAY_IMPORT[layer] or is_table
            if package and parts[0] in ("families", "protocols"):
                is_shared = (package[0], *parts[:2]) in SHARED_PROTOCOLS
                assert parts[1] in (package[0], *OF_NO_FAMILY) or is_shared


def import_graph(root):
    """Each module's imports within `root`, also those under TYPE_CHECKING."""
    paths = {
        path.relative_to(root).with_suffix("").parts: path
        for path in root.rglob("*.py")
    }
    graph = {}
    for name, path in paths.items():
        graph[name] = set()
        for first, *parts in imports(path, name[:-1]):
            whole, inner = tuple(parts), tuple(parts[:-1])
            candidates = (whole, (*whole, "__init__"), inner, (*inner, "__init__"))
            if first in ("", root.name):
                graph[name].add(next(c for c in candidates if c in paths))
    return graph


@pytest.mark.parametrize(
    "root", [ROOT, ROOT.parents[1] / "simulators"], ids=["integration", "simulators"]
)
def test_no_module_imports_itself_by_way_of_others(root):
    graph = import_graph(root)
    # A circle raises, and is named in the error.
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph) > 50
    assert sum(map(len, graph.values())) > len(graph)


def test_no_part_imports_a_coordinator():
    importers = {
        name
        for name, imported in import_graph(ROOT).items()
        if any(module[-1] in ("coordinator", "polling") for module in imported)
        and name[0] in ("base", "meters", "families", "access")
    }
    allowed = ("__init__", "actions", "flow", "coordinator", "polling", "family")
    assert len(importers) > len(FAMILIES)
    assert [name for name in importers if not name[-1].endswith(allowed)] == []


def test_simulators_share_no_code_with_the_integration():
    sources = list((ROOT.parents[1] / "simulators").rglob("*.py"))
    assert sources
    assert not [s for s in sources if "custom_components" in s.read_text()]


def test_platforms_name_no_family():
    platforms = {
        platform for family in FAMILIES.values() for platform in family.platforms
    }
    for platform in platforms:
        text = (ROOT / f"{platform}.py").read_text().lower()
        assert not [key for key in FAMILIES if key in text.split()]
