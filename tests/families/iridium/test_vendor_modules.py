"""The vendor's gateway and firmware, with their limits and habits."""

import asyncio
from itertools import count

from homeassistant.helpers import entity_registry as er
import pytest

from simulators.iridium import (
    Lose,
    LoseRequest,
    MessageType,
    Range,
    firmware_image,
    samples,
)
from tests.common import (
    act,
    call,
    device_id,
    fails_with,
    may_be_done,
    repairs,
    state,
    tracebacks,
    until,
)

REBOOT = "0xC0000001"


def lights(hass):
    return sorted(hass.states.async_entity_ids("light"))


def brightnesses(hass):
    return [hass.states.get(e).attributes.get("brightness") or 0 for e in lights(hass)]


def levels(dimmer):
    return [output.level for output in dimmer.outputs.values()]


def of_type(kind):
    return lambda record: record.type == kind


@pytest.fixture
def example(new_iridium, add):
    async def make(**settings):
        dimmer = samples.example_dimmer(name="Hall", **settings)
        bus = new_iridium(dimmer)
        return dimmer, bus, await add(bus)

    return make


@pytest.mark.parametrize("revision", ["B", "C", "D"])
async def test_four_dimmers_are_found_with_no_frame_lost(
    hass, new_iridium, add, revision
):
    dimmers = (samples.example_dimmer(n, revision=revision) for n in range(21, 25))
    await add(bus := new_iridium(*dimmers))
    await until(lambda: [state(hass, e) for e in lights(hass)] == ["off"] * 24, 30, 0.5)
    assert bus.lost_frames == 0


async def test_a_list_longer_than_the_gateways_queue(hass, new_iridium, add):
    await add(bus := new_iridium(samples.wide_device(700)))
    await until(lambda: len(hass.states.async_all("sensor")) == 700, 10, 0.5)
    assert bus.lost_frames == 0


@pytest.mark.parametrize("revision", ["C", "D"])
async def test_what_a_broken_list_did_bring_is_kept(hass, new_iridium, add, revision):
    bus = new_iridium(samples.example_dimmer(revision=revision))
    parts = count(1)

    def every_seventh(record):
        if is_lost := record.type == MessageType.LIST_CHANNELS and not next(parts) % 7:
            bus.inject(Lose(), every_seventh)
        return is_lost

    bus.inject(Lose(), every_seventh)
    await add(bus)
    await until(lambda: len(lights(hass)) == 6, 9, 0.5)


@pytest.mark.parametrize("fade_time", [0, 1000, 3000])
async def test_an_answer_can_wait_behind_broadcasts(hass, example, fade_time):
    dimmer, _, _ = await example(fade_time=fade_time)
    for action, level in (("turn_on", 255), ("turn_off", 0)):
        await hass.services.async_call("light", action, {"entity_id": "all"}, True)
        await asyncio.sleep(8)
        assert levels(dimmer) == brightnesses(hass) == [level] * 6
    assert len(dimmer.channel_writes) == 12


async def test_a_command_waits_for_another_modules_fade(hass, new_iridium, add):
    dimmers = [samples.example_dimmer(n, fade_time=1000) for n in (21, 22)]
    await add(new_iridium(*dimmers))
    for output in dimmers[0].outputs.values():
        output.set_level(255)
    await asyncio.sleep(0.1)
    await call(hass, "turn_on", lights(hass)[-1], brightness=9)
    await until(lambda: brightnesses(hass) == [255] * 6 + [0] * 5 + [9], 8)


@pytest.mark.parametrize("hidden_below", [0, 30, 250])
async def test_the_end_of_a_fade_is_read_when_it_was_lost(hass, example, hidden_below):
    dimmer, bus, _ = await example(fade_time=1000)
    for output in dimmer.outputs.values():
        output.set_level(255)
    await asyncio.sleep(10)
    bus.lose_broadcasts(lambda broadcast: broadcast.value < hidden_below)
    for output in dimmer.outputs.values():
        output.off()
    await until(lambda: levels(dimmer) == [0] * 6 and not bus.backlog)
    await until(lambda: brightnesses(hass) == [0] * 6, 5)


async def test_a_relay_is_read_again_after_an_overflow(hass, new_iridium, add, relays):
    dimmer = samples.example_dimmer(fade_time=1000)
    await add(bus := new_iridium(dimmer, relays))
    bus.lose_broadcasts(lambda broadcast: broadcast.source == relays.address)
    for output in dimmer.outputs.values():
        output.set_level(255)
    relays.set_channel(104, True)
    await until(lambda: state(hass, "switch.relay_module_10_relay_1") == "on", 8)
    assert bus.lost_frames


@pytest.mark.parametrize("revision", ["B", "D"])
async def test_off_is_dark_with_a_minimum_level(hass, example, revision):
    dimmer, _, _ = await example(minimum=40, revision=revision)
    await call(hass, "turn_on", lights(hass)[1], brightness=5)
    await asyncio.sleep(2)
    assert levels(dimmer)[1] == brightnesses(hass)[1] == 40
    await call(hass, "turn_off", lights(hass)[1])
    await asyncio.sleep(2)
    assert levels(dimmer) == brightnesses(hass) == [0] * 6


@pytest.mark.parametrize("from_the_wall", [False, True])
@pytest.mark.parametrize("pause", [0, 0.4, 5])
@pytest.mark.parametrize("linked", [False, True])
async def test_on_returns_to_the_last_level(
    hass, example, from_the_wall, pause, linked
):
    dimmer, _, entry = await example(fade_time=1000, linked=linked)
    light, output = lights(hass)[0], dimmer.outputs[1]
    if from_the_wall:
        output.set_level(200)
    else:
        await call(hass, "turn_on", light, brightness=200)
    await asyncio.sleep(1 if linked else 12)
    for _ in range(2):
        await call(hass, "turn_off", light)
        await asyncio.sleep(pause)
    if pause == 5:
        await hass.config_entries.async_reload(entry.entry_id)
        await asyncio.sleep(5)
    await call(hass, "turn_on", light)
    await asyncio.sleep(4)
    assert (output.level, brightnesses(hass)[0]) == (200, 200)
    assert pause < 5 or output.last_level == 200


@pytest.mark.parametrize("linked", [False, True])
async def test_off_is_sent_to_a_lamp_that_the_wall_has_just_lit(hass, example, linked):
    dimmer, _, _ = await example(linked=linked)
    for _ in range(3):
        dimmer.outputs[1].set_level(150)
        await asyncio.sleep(0.4)
        await call(hass, "turn_off", lights(hass)[0])
        assert dimmer.outputs[1].target == 0
        await asyncio.sleep(0.4)


async def test_a_lost_acknowledgement_of_a_slow_fade_is_no_error(hass, example):
    dimmer, bus, _ = await example(fade_time=20_000, linked=False)
    bus.inject(Lose(), of_type(MessageType.SET_CHANNEL))
    await call(hass, "turn_on", lights(hass)[0])
    assert (len(dimmer.channel_writes), dimmer.outputs[1].target) == (1, 255)


async def test_a_dead_module_is_not_taken_for_a_wrong_pin(hass, example):
    dimmer, _, _ = await example()
    with may_be_done("nothing answers"):
        await asyncio.gather(call(hass, "turn_on", lights(hass)[0]), power_cut(dimmer))
    with fails_with("no_reply"):
        await call(hass, "turn_on", lights(hass)[0])
    assert hass.config_entries.flow.async_progress() == []


async def power_cut(device):
    # After the channel's description has been read, and before the write.
    await asyncio.sleep(0.012)
    device.powered = False


async def test_a_bootloader_keeps_the_entities_and_has_a_repair(hass, example):
    dimmer, bus, entry = await example()
    before = set(er.async_get(hass).entities)
    dimmer.restart_into_bootloader()
    for _ in range(2):
        await asyncio.sleep(5)
        assert {state(hass, e) for e in lights(hass)} == {"unavailable"}
        assert set(er.async_get(hass).entities) == before
        assert repairs(hass) == ["iridium_bootloader"]
        await hass.config_entries.async_reload(entry.entry_id)
    searches = len(bus.requests_of(MessageType.SEARCH))
    await asyncio.sleep(60)
    assert len(bus.requests_of(MessageType.SEARCH)) - searches <= 5
    dimmer.reboot()
    await until(lambda: state(hass, lights(hass)[0]) == "off" and not repairs(hass), 9)


async def test_a_reboot_succeeds_once_it_is_announced(hass, example):
    dimmer, bus, entry = await example()
    target, fields = device_id(hass, entry, "Hall"), {"value": 1, "confirm": True}
    dimmer.boot_time = 3
    await act(hass, "iridium_set_system_channel", target, channel=REBOOT, **fields)
    assert dimmer.reboots == 1
    bus.inject(LoseRequest(), of_type(MessageType.SET_CHANNEL))
    with may_be_done("nothing answers"):
        await act(hass, "iridium_set_system_channel", target, channel=REBOOT, **fields)


async def write_firmware(hass, entry, image):
    await act(
        hass,
        "iridium_write_stream",
        device_id(hass, entry, "Hall"),
        name="Firmware.bin",
        data=image.hex(),
        confirm=True,
    )


@pytest.mark.parametrize("lost_answer", [None, 0, 3])
async def test_firmware_is_written_with_no_block_twice(hass, example, lost_answer):
    dimmer, bus, entry = await example()
    blocks = iter(range(100))
    bus.inject(
        Lose(),
        lambda r: r.type == MessageType.STREAM_BLOCK and next(blocks) == lost_answer,
    )
    await write_firmware(hass, entry, image := firmware_image(4096))
    assert [block.number for block in dimmer.flash.blocks] == list(range(32))
    assert (dimmer.flash.image, dimmer.flash.updates) == (image, 1)
    await until(lambda: state(hass, lights(hass)[0]) == "off" and not repairs(hass), 20)


async def test_bad_firmware_is_reported_and_can_be_mended(hass, example, caplog):
    dimmer, _, entry = await example()
    image = firmware_image()
    for bad, error in (
        (image[:-1], "iridium_firmware_length"),
        (bytes(64), "iridium_firmware_rejected"),
        (image[:-16] + bytes(16), "iridium_firmware_rejected"),
    ):
        with fails_with(error):
            await write_firmware(hass, entry, bad)
        await asyncio.sleep(20)
    assert (dimmer.flash.valid, repairs(hass)) == (False, ["iridium_bootloader"])
    await write_firmware(hass, entry, image)
    assert (dimmer.flash.valid, tracebacks(caplog)) == (True, [])


async def test_a_module_first_seen_in_its_bootloader_takes_firmware(
    hass, new_iridium, add
):
    bus = new_iridium(dimmer := samples.example_dimmer(name="Hall"))
    dimmer.restart_into_bootloader()
    await asyncio.sleep(1)
    await write_firmware(hass, await add(bus), firmware_image())
    await until(lambda: len(lights(hass)) == 6, 25, 0.5)


async def test_what_restarts_or_wipes_is_disabled(hass, new_iridium, add):
    names = (
        *("Reset", "SoftReset", "reset_all", "Reboot", "Restart 1", "Factory defaults"),
        *("Erase memory", "Clear links", "Wipe", "Format", "Enter bootloader"),
        *("Сброс", "Сбросить настройки", "Перезапуск", "Рестарт", "Перезагрузить"),
        *("Стереть всё", "Очистка памяти", "Удалить связи", "Настройки по умолчанию"),
    )
    module = samples.reset_module(names=names, name="M")
    module.channels[1].name = "Preset 1"
    await add(new_iridium(module))
    await hass.services.async_call("button", "press", {"entity_id": "all"}, True)
    assert ([write[0] for write in module.channel_writes], module.reboots) == ([1], 0)
    disabled = [e for e in er.async_get(hass).entities.values() if e.disabled]
    assert {entity.original_name for entity in disabled} == set(names)


@pytest.mark.parametrize(
    "names", [("Red", "Green", "Blue", "White"), ("Красный", "Зелёный", "Синий", "W")]
)
async def test_colour_channels_are_lights(hass, new_iridium, add, names):
    await add(new_iridium(samples.rgbw_module(names=names)))
    assert (len(lights(hass)), hass.states.async_entity_ids("number")) == (4, [])


async def test_a_number_that_exists_stays_beside_its_light(hass, new_iridium, add):
    module = samples.rgbw_module(names=("Cold water",), name="M")
    await add(new_iridium(module))
    assert lights(hass) == []
    module.channels[1].name = module.tags[1].name = "Red"
    await call(hass, "press", "button.iridium_bus_rescan")
    await asyncio.sleep(5)
    await call(hass, "set_value", "number.m_cold_water", value=40)
    await asyncio.sleep(1)
    assert (state(hass, "number.m_cold_water"), brightnesses(hass)) == ("40", [102])


async def test_a_thermostat_and_blinds_show_their_points(hass, new_iridium, add):
    await add(new_iridium(samples.thermostat(name="T"), samples.blinds(name="B")))
    shown = ("sensor.t_temperature", "binary_sensor.t_heating", "number.b_position")
    assert [state(hass, e) for e in shown] == ["22.5", "off", "0"]
    assert (state(hass, "button.b_up"), lights(hass)) == ("unknown", [])


async def test_firmware_with_only_other_channels_is_noticed(hass, new_iridium, add):
    await add(new_iridium(module := samples.thermostat(name="T")))
    module.channels[1].range, module.version = Range(10, 30, 1), (1, 1, 0)
    module.reboot()
    await until(lambda: hass.states.get("number.t_setpoint").attributes["max"] == 30, 5)
