"""Where a form shows its error."""

import json
from pathlib import Path

import pytest

from custom_components.fieldlink.base.forms import fields as form_errors
from simulators.terminal import Controller
from simulators.umka200 import Reader
from tests.common import add_entry, options_flow, start_flow

IMEI, KEY = "863703030668235", "yuyuyuyuopopopop"


@pytest.mark.parametrize(
    ("family", "typed", "errors"),
    [
        ("umka200", {"device": "what"}, {"device": "invalid_device"}),
        ("rtu", {"imei": "12", "key": KEY}, {"imei": "rtu_bad_imei"}),
        ("rtu", {"imei": IMEI, "key": "short"}, {"key": "invalid_key"}),
    ],
)
async def test_an_error_is_at_its_field(hass, family, typed, errors):
    assert (await start_flow(hass, family, **typed))["errors"] == errors


async def test_no_port_is_chosen_for_the_user(hass):
    flows = hass.config_entries.flow
    menu = await flows.async_init("fieldlink", context={"source": "user"})
    form = await flows.async_configure(menu["flow_id"], {"next_step_id": "terminal"})
    assert next(iter(form["data_schema"].schema)).description == {"suggested_value": ""}


@pytest.mark.parametrize(
    ("family", "device", "baudrate"),
    [("umka200", Reader, 19200), ("terminal", Controller, 115200)],
)
async def test_unchanged_options_cause_no_reload(
    hass, new_bus, family, device, baudrate
):
    port = await new_bus(device(), baudrate=baudrate).serve_tcp()
    entry = await add_entry(hass, family, device=port)
    running = entry.runtime_data
    assert (await options_flow(hass, entry, {}))["type"] == "create_entry"
    await hass.async_block_till_done()
    assert entry.runtime_data is running


async def test_silence_is_a_banner(hass, new_bus):
    form = await start_flow(hass, "umka200", device=await new_bus().serve_tcp())
    assert form["errors"] == {"base": "no_reply"}


@pytest.mark.parametrize(
    ("fields", "typed", "expected"),
    [
        (["name"], {}, "base"),
        (["key", "secret"], {"key": "1", "secret": ""}, "key"),
        (["key", "secret"], {"key": "1", "secret": "2"}, "base"),
    ],
)
def test_a_field_is_never_blamed_on_a_guess(fields, typed, expected):
    assert form_errors.field_at_fault("invalid_key", fields, typed) == expected


def test_the_table_names_only_real_errors_and_fields():
    path = Path(form_errors.__file__).parents[2] / "translations" / "en.json"
    strings = json.loads(path.read_text())
    flows = (
        strings["config"],
        strings["options"],
        *strings["config_subentries"].values(),
    )
    errors = {key for flow in flows for key in flow["error"]}
    steps = [step for flow in flows for step in flow["step"].values()]
    fields = {name for step in steps for name in step.get("data", ())}
    assert set(form_errors.FIELDS_BY_ERROR) <= errors
    assert {
        n for names in form_errors.FIELDS_BY_ERROR.values() for n in names
    } <= fields
