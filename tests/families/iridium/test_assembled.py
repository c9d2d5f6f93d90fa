"""Covers, thermostats and colour lights that are assembled in the options."""

import asyncio
from contextlib import suppress
from pathlib import Path
import random

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er, restore_state
import probatio
import pytest

from simulators.iridium import (
    Delay,
    Lose,
    LoseRequest,
    MessageType,
    Range,
    ValueType,
    samples,
)
from tests.common import (
    act,
    call,
    device_id,
    fails_with,
    options_flow,
    pulse,
    repairs,
    set_options,
    state,
    submit,
    tracebacks,
    until,
)

from .conftest import RELAY, assemble, suggested

COVER, CLIMATE = "cover.m_blinds", "climate.m_heating"
COLOUR, WHITE = "light.m_colour_light", "light.m_white_light"
MOTOR = "cover.relay_module_10_blinds"


def shown(hass, entity_id, *names):
    found = hass.states.get(entity_id)
    return (found.state, *(found.attributes.get(name) for name in names))


def outputs(module):
    return [tag.value for tag in module.tags.values()]


@pytest.fixture
def build(hass, new_iridium, add):
    async def build(module, kind, **fields):
        entry = await add(new_iridium(module))
        result = await assemble(hass, entry, module, kind, **fields)
        assert result["type"] == "create_entry", result
        return entry

    return build


@pytest.fixture
async def motor(hass, entry, relays):
    await assemble(hass, entry, relays, "relay_cover", travel_time="10,0")


@pytest.mark.parametrize("commands", [True, False])
@pytest.mark.parametrize("linked", [True, False])
async def test_a_cover_with_a_position(hass, build, commands, linked):
    blinds = samples.blinds(name="M", commands=commands, linked=linked, travel_time=4)
    await build(blinds, "cover")
    for action, fields, expected in (
        ("open_cover", {}, ("open", 100)),
        ("set_cover_position", {"position": 30}, ("open", 30)),
        ("close_cover", {}, ("closed", 0)),
    ):
        await call(hass, action, COVER, **fields)
        await asyncio.sleep(7)
        assert shown(hass, COVER, "current_position") == expected
        assert blinds.position == int(state(hass, "number.m_position")) == expected[1]


async def test_a_cover_with_commands_only(hass, build):
    await build(blinds := samples.blinds(name="M", position=False), "cover")
    await call(hass, "open_cover", COVER)
    await asyncio.sleep(5)
    await call(hass, "stop_cover", COVER)
    assert (blinds.moving, blinds.position) == (False, 25)
    assert shown(hass, COVER, "assumed_state") == ("unknown", True)


async def test_a_position_can_be_inverted(hass, build):
    await build(blinds := samples.blinds(name="M"), "cover", inverted=True)
    assert state(hass, COVER) == "open"
    await call(hass, "set_cover_position", COVER, position=30)
    assert blinds.target == 70


@pytest.mark.usefixtures("motor")
async def test_two_relays_overrun_the_travel_time(hass, entry, relays):
    with fails_with("iridium_position_unknown"):
        await call(hass, "set_cover_position", MOTOR, position=50)
    await call(hass, "open_cover", MOTOR)
    await until(lambda: state(hass, MOTOR) == "opening", 1)
    await asyncio.sleep(13)
    ((began, ended),) = relays.on_periods(1)
    assert ended - began == pytest.approx(12, abs=0.1)
    assert shown(hass, MOTOR, "current_position") == ("open", 100)
    for position in (20, 60, 60):
        await call(hass, "set_cover_position", MOTOR, position=position)
        await asyncio.sleep(2 if position == 20 else 5)
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(3)
    assert shown(hass, MOTOR, "current_position")[1] == pytest.approx(60, abs=1)
    await call(hass, "set_cover_position", MOTOR, position=0)
    await asyncio.sleep(11)
    assert state(hass, MOTOR) == "closed"


@pytest.mark.usefixtures("motor")
async def test_a_reversal_has_a_pause_and_a_stop_ends_it(hass, relays):
    await call(hass, "open_cover", MOTOR)
    await call(hass, "close_cover", MOTOR)
    await call(hass, "stop_cover", MOTOR)
    ((_, up_ended),), ((down_began, down_ended),) = map(relays.on_periods, (1, 2))
    assert (down_began - up_ended >= 0.5, down_ended is None) == (True, False)


@pytest.mark.usefixtures("motor")
async def test_a_relay_that_went_on_unheard_is_switched_off_first(hass, bus, relays):
    bus.lose_broadcasts()
    relays.set_channel(204, True)
    await call(hass, "open_cover", MOTOR)
    assert (relays.is_on(1), relays.were_on_together(1, 2)) == (True, False)


@pytest.mark.usefixtures("motor")
async def test_a_relay_that_stays_on_blocks_its_opposite(hass, entry, relays):
    relays.set_channel(204, True)
    relays.channels[204].on_write = None
    with fails_with("iridium_opposite_relay_on"):
        await call(hass, "open_cover", MOTOR)
    module = device_id(hass, entry, "Relay module 10")
    for channel in (104, 105, 107):
        with fails_with("iridium_cover_relay"):
            await act(hass, "iridium_set_channel", module, channel=channel, value=1)
    assert relays.on_periods(1) == []


@pytest.mark.usefixtures("motor")
@pytest.mark.parametrize("seed", range(4))
async def test_two_relays_are_never_on_together(hass, bus, entry, relays, seed, caplog):
    dice = random.Random(seed)
    commands = [
        *((action, MOTOR) for action in ("open_cover", "close_cover", "stop_cover")),
        *(("turn_on", relay) for relay in (RELAY, RELAY[:-1] + "2")),
    ]

    async def command():
        with suppress(HomeAssistantError):
            await call(hass, *dice.choice(commands))

    for _ in range(40):
        fault = dice.choice((Lose(), LoseRequest(), Delay(1.5), None))
        if fault:
            bus.inject(fault, lambda record: record.type == MessageType.SET_CHANNEL)
        work = [command(), command()]
        if dice.random() < 0.1:
            work.append(hass.config_entries.async_reload(entry.entry_id))
        await asyncio.gather(*work)
        await asyncio.sleep(dice.choice((0, 0.3, 2)))
    assert len(relays.switchings) > 10
    assert (relays.were_on_together(1, 2), tracebacks(caplog)) == (False, [])


@pytest.mark.usefixtures("motor")
async def test_a_run_is_ended_after_a_restart(hass, bus, entry, relays):
    await call(hass, "open_cover", MOTOR)
    await bus.unplug()
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(60)
    await bus.plug()
    await until(lambda: not relays.is_on(1), 3)
    await until(lambda: state(hass, MOTOR) == "unknown", 5)


@pytest.mark.usefixtures("motor")
@pytest.mark.parametrize(("is_killed", "position"), [(False, 40), (True, None)])
async def test_a_position_is_true_or_unknown_after_a_stop_in_mid_travel(
    hass, entry, is_killed, position
):
    await call(hass, "close_cover", MOTOR)
    await asyncio.sleep(11)
    await call(hass, "open_cover", MOTOR)
    await asyncio.sleep(4)
    file = Path(hass.config.path(".storage", f"fieldlink.{entry.entry_id}"))
    in_mid_travel = await hass.async_add_executor_job(file.read_bytes)
    await hass.config_entries.async_unload(entry.entry_id)
    restore_state.async_get(hass).last_states.clear()
    if is_killed:
        await hass.async_add_executor_job(file.write_bytes, in_mid_travel)
    await hass.config_entries.async_setup(entry.entry_id)
    await asyncio.sleep(5)
    now, found = shown(hass, MOTOR, "current_position")
    assert now == ("unknown" if is_killed else "open")
    assert found == (position and pytest.approx(position, abs=2))


async def test_a_thermostat(hass, build):
    await build(module := samples.thermostat(name="M"), "climate")
    names = ("temperature", "current_temperature", "hvac_action", "min_temp")
    assert shown(hass, CLIMATE, *names) == ("heat", 21, 22.5, "idle", 5)
    await call(hass, "turn_off", CLIMATE)
    await asyncio.sleep(1)
    assert shown(hass, CLIMATE, "hvac_action") == ("off", "off")
    await call(hass, "set_temperature", CLIMATE, temperature=24.5, hvac_mode="heat")
    module.measure(23.0)
    await asyncio.sleep(1)
    assert shown(hass, CLIMATE, *names) == ("heat", 24.5, 23, "heating", 5)
    assert state(hass, "sensor.m_temperature") == "23.0"


async def test_a_plain_thermostat_in_whole_fahrenheit(hass, build):
    module = samples.thermostat(name="M")
    for point in (module.channels[1], module.tags[1]):
        point.type, point.value, point.range = ValueType.U8, 68, Range(units=1202)
    for point in module.points:
        point.name = f"Point {point.id}"
    await build(module, "climate", power=None, heating=None)
    names = ("temperature", "current_temperature", "hvac_modes", "max_temp")
    assert shown(hass, CLIMATE, *names) == ("heat", 20, 22.5, ["heat"], 35)
    await call(hass, "set_temperature", CLIMATE, temperature=22)
    assert module.tags[1].value == 72


async def test_a_colour_survives_dimming_off_and_a_restart(hass, build):
    entry = await build(module := samples.rgbw_module(name="M"), "color_light")
    color = (255, 128, 0, 51)
    await call(hass, "turn_on", COLOUR, rgbw_color=color)
    assert outputs(module) == [100, 50, 0, 20]
    for brightness in (3, 128):
        await call(hass, "turn_on", COLOUR, brightness=brightness)
        await asyncio.sleep(3)
    for _ in range(2):
        await call(hass, "turn_off", COLOUR)
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(3)
    assert (state(hass, COLOUR), outputs(module)) == ("off", [0] * 4)
    await call(hass, "turn_on", COLOUR)
    await asyncio.sleep(1)
    assert shown(hass, COLOUR, "brightness", "rgbw_color") == ("on", 128, color)
    assert (outputs(module), module.saves) == ([50, 25, 0, 10], 0)


async def test_a_colour_from_the_wall_is_shown_and_kept(hass, build):
    module = samples.rgbw_module(name="M", names=("Синий", "Красный", "Зелёный"))
    await build(module, "color_light")
    module.set_channel(1, 40)
    await asyncio.sleep(0.6)
    assert shown(hass, COLOUR, "brightness", "rgb_color") == ("on", 102, (0, 0, 255))
    await call(hass, "turn_on", COLOUR, brightness=255)
    assert outputs(module) == [100, 0, 0]


async def test_warm_and_cold_white(hass, build):
    await build(module := samples.tunable_white(name="M"), "white_light")
    for kelvin, levels in ((2700, [100, 0]), (6500, [0, 100]), (3815, [100, 100])):
        await call(hass, "turn_on", WHITE, color_temp_kelvin=kelvin)
        await asyncio.sleep(1)
        assert outputs(module) == levels
        assert shown(hass, WHITE, "color_temp_kelvin") == ("on", kelvin)


@pytest.mark.parametrize(
    ("sample", "kind", "entity"),
    [
        (samples.blinds, "cover", COVER),
        (samples.relay_module, "relay_cover", COVER),
        (samples.thermostat, "climate", CLIMATE),
        (samples.rgbw_module, "color_light", COLOUR),
    ],
)
async def test_a_point_that_is_gone_has_a_repair(hass, build, sample, kind, entity):
    await build(module := sample(name="M"), kind)
    points = module.points
    module.install_firmware(p for p in points if p.id != 1 and p.id // 100 != 1)
    await asyncio.sleep(8)
    assert (state(hass, entity), repairs(hass)) == (
        "unavailable",
        ["iridium_point_gone"],
    )
    module.install_firmware(points)
    await asyncio.sleep(8)
    assert (state(hass, entity) == "unavailable", repairs(hass)) == (False, [])


async def test_an_entity_can_be_changed_and_removed(hass, build):
    entry = await build(module := samples.blinds(name="M"), "cover", stop=None)
    (key,) = before = dict(entry.options["assembled"][module.hwid])
    form = await options_flow(hass, entry, "iridium_assembled", {"entity": key})
    await submit(hass, form, suggested(form), flows=hass.config_entries.options)
    assert entry.options["assembled"][module.hwid] == before
    await set_options(hass, entry, "iridium_assembled", {"entity": key, "remove": True})
    await asyncio.sleep(3)
    assert (state(hass, COVER), state(hass, "number.m_position")) == (None, "0")


async def test_the_form_refuses_what_cannot_work(hass, new_iridium, add, relays):
    blinds, white = samples.blinds(), samples.tunable_white()
    entry = await add(new_iridium(blinds, white, relays))
    await assemble(hass, entry, relays, "relay_cover")
    for module, kind, fields, error in (
        (blinds, "cover", {"down": "1"}, "iridium_point_twice"),
        (blinds, "cover", {"down": None}, "iridium_cover_needs_points"),
        (white, "white_light", {"warm_kelvin": 7000}, "iridium_kelvin_order"),
        (relays, "relay_cover", {"up": "204", "down": "104"}, "iridium_relay_taken"),
    ):
        result = await assemble(hass, entry, module, kind, **fields)
        assert list(result["errors"].values()) == [error]
    fields = {"device": blinds.hwid, "kind": "relay_cover"}
    result = await options_flow(hass, entry, "iridium_assemble", fields)
    assert result["reason"] == "iridium_no_fitting_points"
    form = await options_flow(hass, entry, "iridium_assemble")
    await hass.config_entries.async_unload(entry.entry_id)
    result = await submit(hass, form, fields, flows=hass.config_entries.options)
    assert result["reason"] == "not_loaded"
    menu = await options_flow(hass, entry)
    assert menu["menu_options"] == ["iridium_variables", "iridium_polling"]


@pytest.mark.parametrize("revision", ["B", "D"])
@pytest.mark.parametrize("channels", [("104", "204"), ("105", "205"), ("107", "207")])
async def test_plain_relays_make_no_cover_with_commands(
    hass, new_iridium, add, revision, channels
):
    entry = await add(new_iridium(relays := samples.relay_module(revision=revision)))
    up, down = channels
    result = await assemble(hass, entry, relays, "cover", up=up, down=down)
    assert result["errors"] == {"base": "iridium_cover_on_relays"}


@pytest.mark.parametrize("points", [(104, 204), (105, 205), (107, 207)])
async def test_such_a_cover_from_an_earlier_release_is_interlocked(
    hass, entry, relays, points
):
    points = dict(zip(("up", "down"), points, strict=True))
    stored = {"kind": "cover", "name": "Blinds", "points": points, "inverted": False}
    options = {"assembled": {relays.hwid: {"cover_1": stored}}}
    hass.config_entries.async_update_entry(entry, options=options)
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(5)
    for action in ("open_cover", "close_cover"):
        await call(hass, action, MOTOR)
    assert (relays.is_on(2), relays.were_on_together(1, 2)) == (True, False)


async def test_up_and_down_channels_with_a_state_are_interlocked(hass, build):
    module = samples.blinds(name="M", position=False)
    for number in (1, 2):
        module.channels[number].type = ValueType.BOOL
    await build(module, "cover")
    for action in ("open_cover", "close_cover", "stop_cover"):
        await call(hass, action, COVER)
    writes = [(write.id, write.value) for write in module.channel_writes]
    assert writes[:4] == [(2, False), (1, True), (1, False), (2, True)]
    assert (set(writes[4:-1]), writes[-1]) == ({(2, False), (1, False)}, (3, None))


@pytest.mark.usefixtures("motor")
async def test_a_motors_relay_cannot_be_made_a_light(hass, entry, relays):
    steps = ("iridium_device", {"device": relays.hwid}, {"point": "channel_104"})
    result = await options_flow(hass, entry, *steps, {"type": "light"})
    assert result["errors"] == {"base": "iridium_relay_stays_a_switch"}


@pytest.mark.parametrize(
    ("sample", "kind", "domain", "is_moved"),
    [
        (samples.relay_module, "relay_cover", "switch", [304, 404]),
        (samples.thermostat, "climate", "switch", []),
        (samples.rgbw_module, "color_light", "light", []),
    ],
)
@pytest.mark.parametrize("target", ["area_id", "entity_id"])
async def test_an_assembled_entity_owns_its_points(
    hass, build, area_registry, device_registry, sample, kind, domain, is_moved, target
):
    entry = await build(module := sample(name="M"), kind)
    area = area_registry.async_create("Hall").id
    device_registry.async_update_device(device_id(hass, entry, "M"), area_id=area)
    if kind == "color_light":
        await call(hass, "turn_on", COLOUR, rgbw_color=(255, 0, 0, 0))
        is_moved = [1]
    module.channel_writes.clear()
    everything = {target: area if target == "area_id" else "all"}
    await hass.services.async_call(domain, "turn_on", everything, True)
    assert sorted(w.id for w in module.channel_writes if w.value) == is_moved
    (key,) = entry.options["assembled"][module.hwid]
    await set_options(hass, entry, "iridium_assembled", {"entity": key, "remove": True})
    await asyncio.sleep(3)
    assert not any(known.hidden for known in er.async_get(hass).entities.values())


@pytest.mark.usefixtures("motor")
async def test_the_switch_of_a_motors_relay_makes_one_run(hass, relays):
    await call(hass, "turn_on", RELAY)
    await asyncio.sleep(13)
    assert (relays.is_on(1), state(hass, MOTOR)) == (False, "open")


def true_position(relays, up_time, down_time, start=100):
    """Where a motor with these travel times has taken the blind."""
    runs = sorted((*run, way) for way in (1, 2) for run in relays.on_periods(way))
    for began, ended, way in runs:
        speed = 100 / up_time if way == 1 else -100 / down_time
        start = min(100, max(0, start + speed * (ended - began)))
    return start


async def move_to(hass, *positions):
    for position in positions:
        await call(hass, "set_cover_position", MOTOR, position=position)
        await asyncio.sleep(13)


@pytest.mark.usefixtures("motor")
@pytest.mark.parametrize(("start", "step"), [(100, -1), (50, -1), (50, 1), (0, 1)])
async def test_a_blind_moves_by_one_per_cent(hass, relays, start, step):
    await move_to(hass, 100, start)
    for target in range(start + step, start + 6 * step, step):
        await move_to(hass, target)
        assert shown(hass, MOTOR, "current_position") == ("open", target)
        assert true_position(relays, 10, 10) == pytest.approx(target, abs=0.5)


@pytest.mark.usefixtures("motor")
@pytest.mark.parametrize("true_time", [10.6, 11.9])
async def test_a_slow_motor_gets_to_the_end(hass, relays, true_time):
    await move_to(hass, 0)
    assert true_position(relays, true_time, true_time) == 0


async def test_a_blind_that_closes_faster(hass, entry, relays):
    await assemble(hass, entry, relays, "relay_cover", travel_time=10, close_time=8.5)
    await move_to(hass, 0, 30, 80, 30)
    assert true_position(relays, 10, 8.5) == pytest.approx(30, abs=0.5)
    (key,) = entry.options["assembled"][relays.hwid]
    form = await options_flow(hass, entry, "iridium_assembled", {"entity": key})
    assert suggested(form)["close_time"] == 8.5


@pytest.mark.usefixtures("motor")
async def test_the_position_moves_while_it_runs(hass, relays):
    await move_to(hass, 100)
    await call(hass, "set_cover_position", MOTOR, position=10)
    await asyncio.sleep(4.2)
    assert shown(hass, MOTOR, "current_position") == (
        "closing",
        pytest.approx(60, abs=3),
    )
    await asyncio.sleep(6)
    await call(hass, "close_cover", MOTOR)
    await asyncio.sleep(2.5)
    assert (state(hass, MOTOR), relays.is_on(2)) == ("closed", True)
    await move_to(hass, 40)
    assert true_position(relays, 10, 10) == pytest.approx(40, abs=0.5)


async def test_relays_that_are_not_linked(hass, build):
    entry = await build(
        relays := samples.relay_module(linked=False), "relay_cover", travel_time=10
    )
    assert repairs(hass) == ["iridium_unlinked_relays"]
    await move_to(hass, 0, 30)
    assert shown(hass, MOTOR, "current_position") == ("open", 30)
    for on in (True, False):
        relays.set_channel(104, on)
        await asyncio.sleep(11 if on else 12)
    assert shown(hass, MOTOR, "current_position")[1] != 30
    module = device_id(hass, entry, "Relay module 10")
    for tag in (101, 201):
        assert repairs(hass)
        await act(hass, "iridium_link_tag", module, tag=tag, variable=tag)
    assert repairs(hass) == []


async def test_a_cover_that_reports_nothing_toggles_both_ways(hass, build):
    entry = await build(blinds := samples.blinds(name="M", position=False), "cover")
    targets = []
    for action in ("toggle", "toggle", "toggle", "open_cover", "toggle"):
        await call(hass, action, COVER)
        targets.append(blinds.target)
        await hass.config_entries.async_reload(entry.entry_id)
        await asyncio.sleep(3)
    assert targets == [0, 100, 0, 100, 0]


@pytest.fixture(params=["at once", "fading", "not linked"])
async def limited(hass, build, request):
    """A colour light on outputs whose minimum level is 10, and a way to read them."""
    module = samples.example_dimmer(
        name="M",
        minimum=10,
        fade_time=1000 * (request.param == "fading"),
        linked=request.param != "not linked",
    )
    entry = await build(module, "color_light", red="1", green="15", blue="29")
    lamps = [module.outputs[number] for number in (1, 2, 3)]

    async def turn_on(**fields):
        await call(hass, "turn_on", COLOUR, **fields)
        await asyncio.sleep(5)
        return [lamp.level for lamp in lamps]

    assert await turn_on(rgb_color=(255, 140, 60), brightness=60) == [60, 33, 14]
    return entry, lamps, turn_on


@pytest.mark.parametrize("restarts", [False, True])
async def test_a_colour_survives_the_minimum_level(hass, limited, restarts):
    entry, _, turn_on = limited
    assert await turn_on(brightness_pct=1) == [10, 10, 10]
    assert shown(hass, COLOUR, "rgb_color") == ("on", (255, 140, 60))
    if restarts:
        await hass.config_entries.async_reload(entry.entry_id)
        await asyncio.sleep(8)
    assert await turn_on(brightness=60) == [60, 33, 14]


@pytest.mark.parametrize("pause", [0.8, 8])
async def test_a_colour_from_the_wall_is_followed_above_the_minimum(
    hass, limited, pause
):
    _, lamps, turn_on = limited
    await call(hass, "turn_on", COLOUR, brightness_pct=1)
    await asyncio.sleep(pause)
    lamps[2].set_level(50)
    await asyncio.sleep(15)
    assert await turn_on(brightness=250) == [50, 50, 250]


@pytest.mark.parametrize(
    ("sample", "kind"),
    [
        (samples.relay_module, "climate"),
        (samples.relay_module, "color_light"),
        (samples.dimmer, "climate"),
        (samples.climate_sensor, "climate"),
        (samples.climate_sensor, "white_light"),
    ],
)
async def test_times_and_per_cents_make_no_thermostat_and_no_light(
    hass, new_iridium, add, sample, kind
):
    entry = await add(new_iridium(module := sample()))
    fields = {"device": module.hwid, "kind": kind}
    result = await options_flow(hass, entry, "iridium_assemble", fields)
    assert result["reason"] == "iridium_no_fitting_points"


@pytest.mark.parametrize(
    ("sample", "kind", "missing"),
    [
        (samples.dimmer, "color_light", "red"),
        (samples.example_dimmer, "climate", "setpoint"),
    ],
)
async def test_nothing_is_chosen_without_evidence(
    hass, new_iridium, add, sample, kind, missing
):
    entry = await add(new_iridium(module := sample()))
    form = await assemble(hass, entry, module, kind)
    assert suggested(form).keys() == {"name"}
    assert form["errors"] == {missing: "iridium_point_missing"}
    assert not any(
        isinstance(key, probatio.Required) for key in form["data_schema"].schema
    )


async def test_two_blinds_have_different_names(hass, build):
    entry = await build(relays := samples.relay_module(name="M"), "relay_cover")
    await assemble(hass, entry, relays, "relay_cover", name=None)
    assert [s.name for s in hass.states.async_all("cover")] == [
        "M Blinds",
        "M Blinds 2",
    ]


@pytest.mark.parametrize(
    ("names", "stop"), [(("Output 1", "Output 2"), "3"), (("Up", "Down"), None)]
)
async def test_outputs_without_tags_make_no_cover_with_commands(
    hass, new_iridium, add, names, stop
):
    module = samples.blinds(position=False)
    for number, name in enumerate(names, 1):
        module.channels[number].type, module.channels[number].name = (
            ValueType.BOOL,
            name,
        )
    entry = await add(new_iridium(module))
    result = await assemble(hass, entry, module, "cover", up="1", down="2", stop=stop)
    assert result["errors"] == {"base": "iridium_cover_on_relays"}


async def test_a_relay_that_owes_an_off_stays_a_switch(hass, entry, relays):
    await pulse(hass, RELAY, 60)
    steps = ("iridium_device", {"device": relays.hwid}, {"point": "channel_104"})
    result = await options_flow(hass, entry, *steps, {"type": "light"})
    assert result["errors"] == {"base": "iridium_relay_owes_off"}
