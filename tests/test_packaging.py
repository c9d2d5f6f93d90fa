"""The main rules of hassfest and HACS, which themselves run only on GitHub."""

import ast
from importlib.metadata import requires
import json
from pathlib import Path
import re
import string
import struct
import tomllib

import homeassistant
from homeassistant.helpers import selector
from homeassistant.setup import async_setup_component
from packaging.requirements import Requirement
import pytest
import yaml

from custom_components.fieldlink.base.runtime.supervisor import Job
from custom_components.fieldlink.const import DOMAIN

ROOT = Path(__file__).parent.parent
FOLDER = ROOT / "custom_components" / DOMAIN
TREES = [ast.parse(path.read_text()) for path in FOLDER.rglob("*.py")]
HACS_KEYS = {
    "name",
    "homeassistant",
    "hacs",
    "content_in_root",
    "zip_release",
    "filename",
    "hide_default_branch",
    "persistent_directory",
    "country",
}


def load(name):
    return yaml.safe_load((FOLDER / name).read_text())


def flattened(tree, prefix=""):
    flat = {}
    for key, value in tree.items():
        flat |= (
            flattened(value, f"{prefix}{key}.")
            if isinstance(value, dict)
            else {prefix + key: value}
        )
    return flat


def placeholders(text):
    return {name for _, name, *_ in string.Formatter().parse(text) if name is not None}


def nodes(kind):
    return [node for tree in TREES for node in ast.walk(tree) if isinstance(node, kind)]


MANIFEST = load("manifest.json")
ENGLISH, RUSSIAN = (
    flattened(load(f"translations/{name}.json")) for name in ("en", "ru")
)


def test_the_manifest():
    keys = list(MANIFEST)
    assert keys == ["domain", "name", *sorted(keys[2:])]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert (MANIFEST["version"], MANIFEST["iot_class"]) == (
        project["version"],
        "local_polling",
    )


def test_requirements_do_not_fight_with_cores():
    direct = {Requirement(line).name for line in requires("homeassistant")}
    constraints = (
        Path(homeassistant.__file__).with_name("package_constraints.txt").read_text()
    )
    pins = dict(re.findall(r"^([\w-]+)==(\S+)$", constraints, re.MULTILINE))
    for wanted in map(Requirement, MANIFEST["requirements"]):
        assert wanted.name not in direct
        assert "==" not in str(wanted.specifier)
        assert wanted.name not in pins or pins[wanted.name] in wanted.specifier


def test_every_imported_component_is_declared():
    modules = {
        f"{node.module}.{alias.name}"
        for node in nodes(ast.ImportFrom)
        for alias in node.names
    }
    used = {
        m.split(".")[2] for m in modules if m.startswith("homeassistant.components.")
    }
    platforms = {path.stem for path in FOLDER.glob("*.py")}
    # Core's own component is always there, and hassfest forbids to list it.
    assert used - platforms - {"homeassistant"} == {
        *MANIFEST["dependencies"],
        *MANIFEST["after_dependencies"],
    }


def test_what_the_store_wants():
    hacs = json.loads((ROOT / "hacs.json").read_text())
    assert {"name"} <= hacs.keys() <= HACS_KEYS
    assert [p.name for p in FOLDER.parent.iterdir() if p.name != "__pycache__"] == [
        DOMAIN
    ]
    assert "MIT License" in (ROOT / "LICENSE").read_text()
    for name, size in (("icon.png", 256), ("icon@2x.png", 512)):
        assert struct.unpack_from(
            ">II", (FOLDER / "brand" / name).read_bytes(), 16
        ) == (size, size)


def test_the_panel_is_one_small_file_that_loads_nothing_else():
    script = (FOLDER / "panel" / "panel.js").read_bytes()
    assert 0 < len(script) <= 300_000
    assert (
        re.findall(rb"\bimport[({]|\bfrom\"[./]|https?://|@import|url\(", script) == []
    )


def test_every_string_of_the_panel_is_used():
    source = "".join(p.read_text() for p in (ROOT / "frontend/src").rglob("*.ts"))
    named = set(re.findall(r"\w+", source))
    # Some keys are put together, as `will_be_${name}`.
    starts = tuple(re.findall(r"`\w+\.(\w+_)\$", source))
    names = {key.split(".")[2] for key in ENGLISH if key.startswith("config_panel.")}
    assert len(names) > 100
    assert {name for name in names - named if not name.startswith(starts)} == set()


def test_both_languages_have_the_same_keys_and_placeholders():
    english, russian = (
        {key: placeholders(text) for key, text in strings.items()}
        for strings in (ENGLISH, RUSSIAN)
    )
    assert english == russian


@pytest.mark.parametrize(
    "forbidden", [r"^\s|\s$", r"<[a-z/][^>]*>", r"'\{\w+\}'", r"https?://", r"\[%key"]
)
def test_no_string_has_what_hassfest_forbids(forbidden):
    assert [
        text
        for text in (*ENGLISH.values(), *RUSSIAN.values())
        if re.search(forbidden, text)
    ] == []


def test_keys_are_slugs_and_every_field_is_described():
    assert [key for key in ENGLISH if not re.fullmatch(r"[a-z0-9_.-]+", key)] == []
    fields = [key for key in ENGLISH if ".step." in key and ".data." in key]
    assert [
        key
        for key in fields
        if key.replace(".data.", ".data_description.") not in ENGLISH
    ] == []


def test_a_repair_escapes_names_in_its_markdown_and_only_there():
    for key, text in ENGLISH.items():
        is_markdown = key.startswith("issues.") and key.endswith(".description")
        # A file's name is our own, and stands in a span of code.
        names = placeholders(text.replace("`{file}`", ""))
        assert {name.endswith("_md") for name in names} <= {is_markdown}, key


def test_every_kind_of_job_has_its_name():
    assert [job for job in Job if f"common.job_{job}" not in ENGLISH] == []


def test_every_error_has_its_text():
    raised = {
        call.args[0].value
        for call in nodes(ast.Call)
        if getattr(call.func, "id", "")
        in (
            "FieldlinkError",
            "InputError",
            "LinkError",
            "RefusedError",
            "UnusableError",
        )
        and isinstance(call.args[0], ast.Constant)
    }
    translated = {
        key.split(".")[1 if key.startswith("exceptions") else -1]
        for key in ENGLISH
        if re.match(r"exceptions|[\w.]+\.error\.", key)
    }
    assert (len(raised) > 50, raised - translated) == (True, set())


def schema_keys(schema):
    """The fields of a schema, also of an entity action's nested one."""
    if isinstance(schema, dict):
        yield from map(str, schema)
    elif hasattr(schema, "schema"):
        yield from schema_keys(schema.schema)
    for inner in getattr(schema, "validators", ()):
        yield from schema_keys(inner)


async def test_every_action_is_described(hass):
    await async_setup_component(hass, DOMAIN, {})
    described, actions = (
        load("services.yaml"),
        hass.services.async_services_for_domain(DOMAIN),
    )
    assert described.keys() == actions.keys() == load("icons.json")["services"].keys()
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    for name, action in actions.items():
        assert (
            f"services.{name}.description" in ENGLISH,
            f"fieldlink.{name}" in manual,
        ) == (True, True), name
        assert described[name]["fields"].keys() <= set(schema_keys(action.schema))
        for key, field in described[name]["fields"].items():
            assert f"services.{name}.fields.{key}.description" in ENGLISH
            selector.validate_selector(field["selector"])


def test_the_quality_scale_answers_every_rule():
    rules = load("quality_scale.yaml")["rules"]
    assert len(rules) == 54
    for answer in rules.values():
        assert answer == "done" or (
            answer["status"] in ("done", "exempt", "todo") and answer["comment"]
        )
