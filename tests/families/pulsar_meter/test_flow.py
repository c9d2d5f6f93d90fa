from dataclasses import replace

import pytest

from simulators.pulsar import Receiver
from simulators.pulsar_meter import NEW, OLD, OLD_WITH_CODES, Meter, models
from simulators.pulsar_meter.model import Quantity, Value
from tests.common import (
    add_entry,
    options_flow,
    reconfigure,
    set_options,
    start_flow,
    submit,
)

UNKNOWN = {
    "water_electronic": models.WATER_ELECTRONIC,
    "water_ultrasonic": models.WATER_ULTRASONIC,
    "water_two_tariff": models.WATER_TWO_TARIFF,
    "heat_first": models.HEAT_FIRST,
    "heat_other": models.HEAT_LATER,
    "heat_apartment": models.HEAT_APARTMENT,
    "registrar_other": models.REGISTRAR_3,
}


def error_of(result):
    (error,) = result["errors"].values()
    return error


@pytest.mark.parametrize(
    "firmware", [OLD, OLD_WITH_CODES, NEW], ids=["old", "codes", "new"]
)
@pytest.mark.parametrize("echo", [False, True])
async def test_a_lone_meter_and_its_type_are_found(hass, new_bus, firmware, echo):
    meter = Meter(836043, models.REGISTRAR_4, firmware)
    bus = new_bus(meter, baudrate=9600)
    bus.echo = echo
    result = await start_flow(hass, "pulsar_meter", device=await bus.serve_pty())
    assert (result["title"], meter.writes) == ("Pulsar 00836043", [])
    assert (result["data"]["model"], result["data"]["channels"]) == (
        "registrar",
        [1, 2, 3, 4],
    )


@pytest.mark.parametrize("name", UNKNOWN)
async def test_an_unknown_type_is_asked_for_with_the_likeliest_first(
    hass, new_bus, name
):
    device = await new_bus(Meter(model=UNKNOWN[name]), baudrate=9600).serve_tcp()
    result = await start_flow(hass, "pulsar_meter", device=device)
    assert result["step_id"] == "pulsar_meter_model"
    result = await submit(hass, result, {})
    assert result["data"]["model"] == name
    result = await reconfigure(hass, result["result"], device=device)
    assert (await submit(hass, result, {}))["reason"] == "reconfigure_successful"


@pytest.mark.parametrize("typed", ["12345", " № 0001 2345", "14_12345"])
async def test_an_address_is_typed_as_on_the_label(hass, new_bus, typed):
    device = await new_bus(Meter(1), Meter(12345), baudrate=9600).serve_tcp()
    entry = await add_entry(hass, "pulsar_meter", device=device, address=typed)
    assert entry.unique_id == "pulsar_meter_00012345"
    result = await start_flow(hass, "pulsar_meter", device=device)
    assert error_of(result) == "pulsar_address_needed"
    result = await start_flow(hass, "pulsar_meter", device=device, address=typed)
    assert result["reason"] == "already_configured"


@pytest.mark.parametrize("type_id", [None, 260])
async def test_channels_that_fit_no_model_are_refused(hass, new_bus, type_id):
    model = replace(
        models.WATER_LITRES, type_id=type_id, channels={3: Value(Quantity.TOTAL)}
    )
    device = await new_bus(Meter(model=model), baudrate=9600).serve_tcp()
    result = await start_flow(hass, "pulsar_meter", device=device)
    assert error_of(result) == "pulsar_meter_unknown_channels"


@pytest.mark.parametrize(
    ("devices", "address", "error"),
    [
        ([], "", "pulsar_meter_nobody_answers"),
        ([Meter], "77", "no_reply"),
        ([Meter], "12x", "pulsar_invalid_address"),
        ([Receiver], "", "pulsar_meter_not_a_meter"),
    ],
)
async def test_each_failure_names_its_cause(hass, new_bus, devices, address, error):
    device = await new_bus(*(kind() for kind in devices), baudrate=9600).serve_tcp()
    result = await start_flow(hass, "pulsar_meter", device=device, address=address)
    assert error_of(result) == error


async def test_a_meter_with_other_channels_replaces_none(hass, add):
    entry = await add(
        Meter(model=models.HEAT_V3),
        Meter(7, models.HEAT_APARTMENT),
        address="12345678",
        wait=0,
    )
    result = await reconfigure(hass, entry, device=add.device, address="7")
    assert (await submit(hass, result, {}))["reason"] == "pulsar_meter_other_channels"


async def test_the_options(hass, add, meter):
    entry = await add(meter)
    assert "meter_replace" in (await options_flow(hass, entry))["menu_options"]
    await set_options(hass, entry, "pulsar_meter_behaviour", {"poll_interval": 600})
    assert entry.runtime_data.poll_interval == 600
