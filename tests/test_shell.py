"""What is the same for all families."""

from pathlib import Path

from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import UnknownStep
import pytest

from custom_components.fieldlink.config_flow import STEPS, FieldlinkConfigFlow
from custom_components.fieldlink.const import DOMAIN
from custom_components.fieldlink.families import FAMILIES
from custom_components.fieldlink.imports.flow import ImportFlow
from custom_components.fieldlink.repairs import async_create_fix_flow
from demo.home_assistant import free_port
from simulators.umka200 import Reader

from .common import act, add_entry, device_id, fails_with
from .families.rtu.conftest import IMEI, add_logger


async def test_a_source_that_we_do_not_serve_is_an_unknown_step(hass):
    with pytest.raises(UnknownStep):
        await hass.config_entries.flow.async_init(DOMAIN, context={"source": "import"})


async def test_a_logger_that_is_known_is_not_discovered(hass):
    await add_logger(hass, free_port())
    result = await hass.config_entries.flow.async_init(
        DOMAIN,
        context={"source": "integration_discovery"},
        data={"family": "rtu", "imei": IMEI},
    )
    assert result["reason"] == "already_configured"


async def test_a_damaged_state_file_is_set_aside(hass, new_bus):
    entry = await add_entry(hass, "umka200", device=await new_bus(Reader()).serve_tcp())
    await hass.config_entries.async_unload(entry.entry_id)
    file = Path(hass.config.path(".storage", f"fieldlink.{entry.entry_id}"))
    file.parent.mkdir(exist_ok=True)
    file.write_text("{half")
    await hass.config_entries.async_setup(entry.entry_id)
    assert entry.state is ConfigEntryState.LOADED
    assert [aside.read_text() for aside in file.parent.glob("*.damaged-*")] == ["{half"]


async def test_a_repair_is_confirmed(hass):
    flow = await async_create_fix_flow(hass, "journal_damaged", None)
    flow.hass = hass
    assert (await flow.async_step_confirm({}))["type"] == "create_entry"


async def test_blueprints_that_cannot_be_written_are_explained(hass, caplog):
    Path(hass.config.path("blueprints")).touch()
    await add_logger(hass, free_port())
    assert "The blueprints were not installed" in caplog.text
    with fails_with("storage_failed"):
        await hass.services.async_call(DOMAIN, "install_blueprints", blocking=True)


async def test_an_action_reaches_one_device_of_its_own_family(hass, new_bus):
    reader = Reader()
    entry = await add_entry(hass, "umka200", device=await new_bus(reader).serve_tcp())
    logger = await add_logger(hass, free_port())
    with fails_with("wrong_target"):
        await act(hass, "umka200_pulse_output", logger)
    both = {"device_id": [device_id(hass, entry), device_id(hass, logger)]}
    with fails_with("one_device_only"):
        await hass.services.async_call(DOMAIN, "umka200_pulse_output", both, True)
    assert reader.writes == []


def test_every_step_belongs_to_its_family_and_has_a_method():
    for step_id, (family, _) in STEPS.items():
        assert step_id == family or step_id.startswith(f"{family}_")
        assert callable(getattr(FieldlinkConfigFlow, f"async_step_{step_id}"))
    flows = [ImportFlow, *(family.flow for family in FAMILIES.values())]
    assert len(STEPS) == sum(1 + len(flow.steps) for flow in flows)
