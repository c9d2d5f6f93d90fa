"""What the browser's pickers offer."""

from homeassistant.helpers import device_registry as dr
from homeassistant.util.yaml import load_yaml
import pytest

from custom_components.fieldlink.blueprint_files import BLUEPRINTS
from custom_components.fieldlink.const import DOMAIN
from tests.common import submit


def passes(device, wanted):
    return all(getattr(device, k) == wanted[k] for k in wanted if k != "integration")


def port_picker(form):
    return form["data_schema"].schema["device"].selector_type


@pytest.mark.parametrize(
    ("family", "picker"),
    [
        ("umka200", "serial_port"),
        ("pulsar", "serial_port"),
        ("iridium", "serial_port"),
        ("terminal", "select"),
    ],
)
async def test_the_port_picker_can_show_what_was_typed(hass, family, picker):
    menu = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"})
    form = await submit(hass, menu, {"next_step_id": family})
    assert port_picker(form) == picker
    form = await submit(hass, form, {"device": "ttyUSB0"})
    assert (form["errors"], port_picker(form)) == (
        {"device": "invalid_device"},
        "select",
    )


@pytest.mark.parametrize("language", ["en", "ru"])
async def test_each_action_offers_devices_of_its_own_family(hass, wired, language):
    await hass.config.async_update(language=language)
    await wired.add_entries()
    devices = {
        device.id: (entry.data["family"], device)
        for entry in wired.entries.values()
        for device in dr.async_entries_for_config_entry(
            dr.async_get(hass), entry.entry_id
        )
    }
    actions = load_yaml(BLUEPRINTS.with_name("services.yaml"))
    for name, action in actions.items():
        if "device_id" not in action["fields"]:
            continue
        filters = action["fields"]["device_id"]["selector"]["device"]["filter"]
        offered = {
            family
            for family, device in devices.values()
            if any(passes(device, wanted) for wanted in filters)
        }
        assert offered == {name.partition("_")[0]}, name
