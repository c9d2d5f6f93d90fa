"""The rules of the layout, as checks on a tree of source files."""

import ast
from dataclasses import dataclass
from functools import cache
from graphlib import CycleError, TopologicalSorter

from homeassistant.const import Platform

BELOW_BASE = {"const", "links"}
BELOW_METERS = {*BELOW_BASE, "base", "storage", "sheets"}
SHARED = {"const", "links", "base"}
MAY_IMPORT = {
    "const": set(),
    "links": set(),
    "protocols": {"links"},
    "base": BELOW_BASE,
    "storage": SHARED,
    "sheets": SHARED,
    "access": BELOW_METERS,
    "meters": BELOW_METERS,
    "families": {*SHARED, "storage", "meters", "protocols"},
    "imports": {*SHARED, "sheets", "access", "meters", "families"},
    "checks": {*SHARED, "meters"},
    "status": {*SHARED, "sheets", "access", "meters", "families"},
    "panel": {*SHARED, "access", "meters", "families", "imports", "status"},
    "entity": SHARED,
    "trigger": {*SHARED, "access", "checks"},
    "logbook": {*SHARED, "access"},
    "backup": {*SHARED, "access", "meters"},
    "blueprint_files": SHARED,
    **dict.fromkeys(map(str, Platform), frozenset({*SHARED, "entity"})),
    **dict.fromkeys(
        ("__init__", "config_flow", "diagnostics", "repairs", "services"),
        frozenset(
            {*SHARED, "access", "families", "meters", "imports", "checks"}
            | {"blueprint_files", "services", "panel"}
        ),
    ),
}
# Within a folder, each may import only those before it.
ORDER = {
    "base": "runtime entities entry forms family",
    "access": (
        "model references news store log log_text activity doors people "
        "device_edits scans directory "
        "service coordinator forms actions"
    ),
    "meters": (
        "model figures statistics store entities roster building editing batch listing "
        "reporting views "
        "service device_meters statement_sheet statement_links forms actions"
    ),
    "families/iridium": "settings points module entities bus coordinator forms actions",
    "families/rtu": (
        "settings state entities alarms queue call coordinator listing logger_flow "
        "flow actions"
    ),
    "status": "lines monitor attention",
    "panel": "commands overview doors people meters sheets lines",
    "sheets": "cells files download columns workbook table reading values days",
    "imports": (
        "layouts cards matching people devices meter_rows known_meters meters samples "
        "service flow actions"
    ),
}
FAMILIES = ("umka200", "terminal", "rtu", "iridium", "pulsar", "pulsar_meter")
# What a family may import of `families/` and `protocols/` beside its own folders.
OF_NO_FAMILY = {"crc", "gsm"}
OF_BOTH_PULSARS = {"families/pulsar_line", "protocols/pulsar"}
PURE_MODULES = (
    "__future__ bisect collections contextlib dataclasses datetime decimal enum "
    "functools itertools logging math operator re typing unicodedata"
)
RECORDER = (
    "sqlalchemy",
    "homeassistant.components.recorder",
    "homeassistant.helpers.recorder",
)
BEHIND_THE_SERVICES = (
    "storage",
    "access/doors",
    "access/people/changes",
    "access/people/shown",
    "access/store",
    "meters/figures",
    "meters/statistics",
    "meters/store",
)
LARGEST_FOLDER = 16


@cache
def _parsed(source):
    return ast.parse(source)


def _within(name, *prefixes, by="/"):
    return any(name == each or name.startswith(each + by) for each in prefixes)


@dataclass
class Module:
    """One file, named as `base/entry/polling`."""

    name: str
    tree: ast.Module
    own: set[str]
    """The modules of the same tree that it imports, also under TYPE_CHECKING."""
    foreign: set[str]

    @property
    def layer(self):
        return self.name.split("/")[0]

    @property
    def family(self):
        layer, *rest = self.name.split("/")
        return rest[0] if layer in ("families", "protocols") and rest[1:] else None

    @property
    def is_model(self):
        return _within(self.name, "access/model", "meters/model")

    @property
    def is_front(self):
        """Whether it is a form, an action, a check or a command of the panel."""
        endings = ("flow", "form", "actions", "pulsar_line")
        is_asked = self.layer in ("checks", "panel")
        return is_asked or "/forms/" in self.name or self.name.endswith(endings)

    @property
    def is_face(self):
        """Whether it puts a folder's parts together for those outside."""
        return self.name.endswith(("/__init__", "base/family"))

    def imports(self, *packages):
        return {name for name in self.foreign if _within(name, *packages, by=".")}


def read_tree(root):
    return {
        path.relative_to(root).with_suffix("").as_posix(): path.read_text()
        for path in root.rglob("*.py")
    }


def modules_of(sources, package=None):
    """The modules by name. Absolute imports from `package` count as their own."""
    modules = {}
    for name, source in sources.items():
        module = modules[name] = Module(name, _parsed(source), set(), set())
        for node in _imports(source):
            if isinstance(node, ast.Import):
                module.foreign |= {alias.name for alias in node.names}
            else:
                path = node.module.split(".") if node.module else []
                if node.level:
                    path = name.split("/")[: -node.level] + path
                elif path.pop(0) != package:
                    module.foreign |= {f"{node.module}.{a.name}" for a in node.names}
                    continue
                module.own |= {_find(sources, path, a.name) for a in node.names}
    return modules


@cache
def _imports(source):
    nodes = ast.walk(_parsed(source))
    return [node for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]


def _find(sources, path, name):
    tries = ([*path, name], [*path, name, "__init__"], path, [*path, "__init__"])
    return next(found for each in tries if (found := "/".join(each)) in sources)


def _run_on_import(node):
    """The nodes that run when a module is imported."""
    for child in ast.iter_child_nodes(node):
        is_later = isinstance(child, ast.FunctionDef | ast.AsyncFunctionDef)
        is_never = isinstance(child, ast.If) and "TYPE_CHECKING" in ast.unparse(
            child.test
        )
        if not (is_later or is_never):
            yield child
            yield from _run_on_import(child)


def _rank(name):
    """A module's ordered folder, and its place in it. None if it has no place."""
    for folder, order in ORDER.items():
        if _within(name, folder):
            part, parts = name[len(folder) + 1 :].split("/")[0], order.split()
            places = {each: n for n, each in enumerate([*parts, "__init__"])}
            return folder, places.get(part)
    return None, None


def every_file_has_a_layer(module, _):
    folder, place = _rank(module.name)
    depth = module.name.count("/")
    if module.layer not in MAY_IMPORT or (folder and place is None):
        yield "belongs to no layer"
    elif module.layer == "families" and not folder:
        is_shared = module.name in ("families/__init__", *OF_BOTH_PULSARS)
        if not (is_shared or (module.family in FAMILIES and depth == 2)):
            yield "belongs to no family"


def imports_go_down(module, _):
    allowed = {module.layer, *MAY_IMPORT.get(module.layer, ())}
    if module.name == "families/__init__":
        allowed.add("access")
    yield from (name for name in module.own if name.split("/")[0] not in allowed)
    yield from module.imports("custom_components", "simulators", "tests")


def subfolders_keep_their_order(module, _):
    folder, place = _rank(module.name)
    for name in module.own if place is not None else ():
        other_folder, other_place = _rank(name)
        if other_folder == folder and (other_place or 0) > place:
            yield name


def no_family_imports_another(module, modules):
    is_pulsar = module.name.startswith("families/pulsar")
    for name in module.own if module.name != "families/__init__" else ():
        layer, _, rest = name.partition("/")
        if layer not in ("families", "protocols") or rest in OF_NO_FAMILY:
            continue
        is_top = "/" not in module.name or module.layer in (
            "imports",
            "status",
            "panel",
        )
        is_table = name == "families/__init__" and is_top
        is_own = module.family and modules[name].family == module.family
        if not (is_table or is_own or (is_pulsar and _within(name, *OF_BOTH_PULSARS))):
            yield name


def families_know_only_the_face_of_meters(module, _):
    if module.layer == "families":
        yield from (n for n in module.own - {"meters/__init__"} if _within(n, "meters"))


def wire_code_needs_no_home_assistant(module, _):
    if module.layer in ("links", "protocols"):
        yield from module.imports("homeassistant")


def models_do_no_io(module, modules):
    seen, waiting = set(), {module.name} if module.is_model else set()
    while waiting:
        seen.add(name := waiting.pop())
        waiting |= modules[name].own - seen
        yield from modules[name].foreign - modules[name].imports(*PURE_MODULES.split())


def only_the_top_knows_the_coordinator(module, _):
    is_top = module.is_front or module.name.endswith(("__init__", "coordinator"))
    for name in module.own:
        if not name.endswith(("/coordinator", "entry/polling")):
            continue
        if _within(name, "base"):
            # The base class is also the type of an entry's runtime data.
            is_allowed = (
                is_top or "/" not in module.name or module.layer in ("base", "status")
            )
        else:
            is_allowed = is_top and module.layer == name.split("/")[0]
        if not is_allowed:
            yield name


def no_part_knows_a_form_or_an_action(module, modules):
    if "/" in module.name and not (module.is_front or module.is_face):
        yield from (name for name in module.own if modules[name].is_front)


def forms_and_actions_touch_no_database(module, _):
    if not module.is_front:
        return
    yield from module.imports("sqlite3", *RECORDER)
    yield from (name for name in module.own if _within(name, *BEHIND_THE_SERVICES))
    for node in ast.walk(module.tree):
        if isinstance(node, ast.Attribute) and node.attr in ("journal", "execute"):
            yield node.attr


def services_know_no_caller(module, _):
    if module.name.endswith("/service"):
        callers = ("Flow", "FlowResult", "ServiceCall", "ServiceResponse")
        yield from (name for name in module.foreign if name.endswith(callers))
        yield from module.imports(
            "homeassistant.components.websocket_api", "homeassistant.data_entry_flow"
        )
        yield from (name for name in module.own if "/forms/" in name)


def only_statistics_need_the_recorder(module, _):
    if _within(module.name, "meters/statistics"):
        return
    yield from module.imports(*RECORDER)
    # An import at the top would take everything down with the recorder.
    for node in _run_on_import(module.tree):
        if isinstance(node, ast.ImportFrom) and node.level:
            names = [*(node.module or "").split("."), *(a.name for a in node.names)]
            yield from {"statistics"}.intersection(names)


def a_large_folder_has_subfolders(module, modules):
    folder, _, file = module.name.rpartition("/")
    if file != "__init__" or not folder:
        return
    files = [name for name in modules if name.rpartition("/")[0] == folder]
    # The paths in `protocols/` and `links/` are public, so they stay as they are.
    if len(files) > LARGEST_FOLDER and module.layer not in ("protocols", "links"):
        yield f"has {len(files)} files"
    account = (ast.get_docstring(module.tree) or "").splitlines()
    if (folder in ORDER or len(files) >= LARGEST_FOLDER) and len(account) < 5:
        yield "does not explain itself"


def circles(modules):
    try:
        TopologicalSorter({m.name: m.own for m in modules.values()}).prepare()
    except CycleError as err:
        return err.args[1]
    return []


RULES = (
    every_file_has_a_layer,
    imports_go_down,
    subfolders_keep_their_order,
    no_family_imports_another,
    families_know_only_the_face_of_meters,
    wire_code_needs_no_home_assistant,
    models_do_no_io,
    only_the_top_knows_the_coordinator,
    no_part_knows_a_form_or_an_action,
    forms_and_actions_touch_no_database,
    services_know_no_caller,
    only_statistics_need_the_recorder,
    a_large_folder_has_subfolders,
)
