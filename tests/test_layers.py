"""Every file keeps the rules of the layout, and each rule can fail."""

from pathlib import Path
import re

import pytest

import custom_components.fieldlink
from custom_components.fieldlink.families import FAMILIES

from . import layers

ROOT = Path(custom_components.fieldlink.__file__).parent
SOURCES = layers.read_tree(ROOT)
MODULES = layers.modules_of(SOURCES)
SIMULATORS = layers.read_tree(ROOT.parents[1] / "simulators")

PLANTED = {
    layers.every_file_has_a_layer: [
        ("helpers", ""),
        ("utils/text", ""),
        ("meters/extras", ""),
        ("families/rtu/misc/parts", ""),
        ("families/common", ""),
        ("families/terminal/deep/parts", ""),
    ],
    layers.imports_go_down: [
        ("sensor", "from .families import FAMILIES"),
        ("entity", "from .meters import Meter"),
        ("base/runtime/text", "from ...storage.journal import Journal"),
        ("storage/journal", "from ..meters.model.meter import Meter"),
        ("sheets/download", "from ..access.model import Mode"),
        ("access/service", "from ..families.umka200 import UMKA200"),
        ("links/line", "from ..const import DOMAIN"),
        ("switch", "import custom_components.fieldlink.families"),
    ],
    layers.subfolders_keep_their_order: [
        ("base/runtime/issues", "from ..entities.device import Device"),
        ("meters/figures/usage", "from ..service import MeterService"),
        ("access/doors/door", "from ..service import AccessService"),
        ("families/iridium/points/roles", "from ..bus.node import Node"),
        ("families/rtu/state/store", "from ..call.calls import Calls"),
    ],
    layers.no_family_imports_another: [
        ("families/terminal/status", "from ..umka200.cards import CardReader"),
        ("families/rtu/actions", "from ...protocols.terminal import client"),
        ("families/pulsar_meter/flow", "from ..pulsar.flow import PulsarFlow"),
        ("families/umka200/flow", "from ..pulsar_line import PulsarLineSteps"),
        ("protocols/rtu/server", "from ..iridium import link"),
        ("services", "from .families.rtu import RTU"),
    ],
    layers.families_know_only_the_face_of_meters: [
        ("families/rtu/coordinator", "from ...meters.model.meter import Meter")
    ],
    layers.wire_code_needs_no_home_assistant: [
        ("protocols/rtu/server", "from homeassistant.core import callback"),
        ("links/line", "import homeassistant"),
    ],
    layers.models_do_no_io: [
        ("access/model", "from homeassistant.util import dt"),
        ("access/model", "from ..base.runtime.text import translated"),
        ("meters/model/prices", "import sqlite3"),
        ("meters/model/prices", "from urllib.request import urlopen"),
        ("access/model", "import time"),
    ],
    layers.only_the_top_knows_the_coordinator: [
        ("logbook", "from .access.coordinator import AccessCoordinator"),
        ("families/terminal/modem", "from .coordinator import TerminalCoordinator"),
        ("meters/service", "from ..base.entry.coordinator import Coordinator"),
    ],
    layers.no_part_knows_a_form_or_an_action: [
        ("families/terminal/status", "from .actions import ACTIONS"),
        ("families/umka200/coordinator", "from .flow import Umka200Flow"),
    ],
    layers.forms_and_actions_touch_no_database: [
        ("access/forms/door_flow", "from ..store import stored_door"),
        (
            "families/rtu/flow",
            "from homeassistant.helpers.recorder import get_instance",
        ),
        ("meters/forms/meter_form", "import sqlite3"),
        ("access/forms/person_flow", "from homeassistant.components import recorder"),
        ("families/pulsar/options_flow", "from ...storage.journal import Journal"),
        ("panel/people", "from ..access.store.store import AccessStore"),
        ("meters/actions", "service.journal.async_run(job)"),
    ],
    layers.services_know_no_caller: [
        ("meters/service", "from homeassistant.core import ServiceCall"),
        ("access/service", "from homeassistant.config_entries import ConfigFlow"),
        ("access/service", "from homeassistant.components import websocket_api"),
    ],
    layers.only_statistics_need_the_recorder: [
        ("meters/figures/report", "from homeassistant.components import recorder"),
        ("meters/service", "from .statistics.importer import Importer"),
        ("meters/service", "if ready:\n    from .statistics import importer"),
        ("backup", "from homeassistant.helpers import recorder"),
    ],
}


def violations(rule, modules):
    return {(name, found) for name in modules for found in rule(modules[name], modules)}


def planted(name, line):
    return layers.modules_of(SOURCES | {name: f"{SOURCES.get(name, '')}\n{line}"})


@pytest.mark.parametrize("rule", layers.RULES)
def test_every_file_keeps_the_rule(rule):
    assert violations(rule, MODULES) == set()


@pytest.mark.parametrize(
    ("rule", "name", "line"),
    [(rule, *case) for rule, cases in PLANTED.items() for case in cases],
)
def test_a_planted_violation_is_found(rule, name, line):
    assert name in dict(violations(rule, planted(name, line)))


@pytest.mark.parametrize(
    "changes",
    [
        {f"storage/part_{n}": "" for n in range(layers.LARGEST_FOLDER)},
        {"meters/__init__": '"""Meters."""'},
        {"links/__init__": '"""Links."""'},
    ],
)
def test_a_folder_that_hides_its_structure_is_found(changes):
    modules = layers.modules_of(SOURCES | changes)
    assert violations(layers.a_large_folder_has_subfolders, modules)


def test_no_module_imports_itself_by_way_of_others():
    hidden = "if TYPE_CHECKING:\n    from .outbox import Outbox"
    assert "storage/outbox" in layers.circles(planted("storage/journal", hidden))
    assert layers.circles(MODULES) == []
    simulators = layers.modules_of(SIMULATORS, "simulators")
    assert sum(len(module.own) for module in simulators.values()) > len(simulators)
    assert layers.circles(simulators) == []


def test_simulators_share_no_code_with_the_integration():
    assert SIMULATORS
    assert [
        name for name in SIMULATORS if "custom_components" in SIMULATORS[name]
    ] == []


def test_platforms_name_no_family():
    platforms = {name for family in FAMILIES.values() for name in family.platforms}
    for platform in platforms:
        words = re.findall("[a-z0-9]+", SOURCES[platform].lower())
        assert set(words).isdisjoint(layers.FAMILIES)
