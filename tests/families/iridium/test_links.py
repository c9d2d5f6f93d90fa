import asyncio

from homeassistant.config_entries import ConfigEntryState
import pytest

from simulators.iridium import Corrupt, Lose, MessageType, Value, ValueType, samples
from tests.common import (
    call,
    options_flow,
    our_log,
    reconfigure,
    start_flow,
    state,
    submit,
    until,
)

from .conftest import LIGHT, RELAY

LINKS = {
    "gateway over TCP": ("serve_gateway_tcp", {}),
    "gateway on a port": ("serve_gateway_pty", {}),
    "packets over UDP": ("serve_packets_udp", {}),
    "packets on a port": ("serve_packets_pty", {"framing": "packets"}),
    "centralised": ("serve_centralised_tcp", {"framing": "centralised"}),
    "virtual CAN": ("virtual", {}),
    "slcan": ("serve_slcan", {}),
}
KEYS = {"none": "", "kuznyechik": "0123456789abcdef" * 2, "aes": "0123456789abcdef"}


async def served(bus, how):
    if how == "virtual":
        return bus.attach_can_virtual(str(id(bus)))
    device = await getattr(bus, how)()
    return f"can://slcan{device}" if how == "serve_slcan" else device


@pytest.mark.parametrize(
    ("link", "cipher"),
    [
        *((link, "none") for link in LINKS),
        *((link, c) for link in list(LINKS)[:5:2] for c in ("kuznyechik", "aes")),
    ],
)
async def test_each_link_and_cipher(
    hass, new_iridium, add, relays, dimmer, panel, presses, link, cipher
):
    bus = new_iridium(
        relays,
        dimmer,
        panel,
        samples.vendor_dimmer(),
        cipher=(KEYS[cipher] and cipher) or None,
        key=KEYS[cipher].encode(),
    )
    how, fields = LINKS[link]
    bus.echo, bus.split = link != "centralised", 7 * (link != "packets over UDP")
    entry = await add(
        bus, device=await served(bus, how), cipher=cipher, key=KEYS[cipher], **fields
    )
    await call(hass, "turn_on", LIGHT, brightness_pct=40)
    panel.press(1, "double")
    await asyncio.sleep(2)
    assert (
        dimmer.tags[102].value,
        hass.states.get(LIGHT).attributes["brightness"],
    ) == (40, 102)
    assert presses[-1] == {"event_type": "multi_press", "press_count": 2}
    assert (len(hass.states.async_all("light")), bus.host_addresses - {0}) == (7, {253})
    assert not any(device.overlaps for device in bus.devices)
    await hass.config_entries.async_unload(entry.entry_id)


async def test_the_flow_shows_what_it_found_as_text(hass, new_iridium):
    bus = new_iridium(samples.dimmer(name="![x](y) <b>"))
    result = await start_flow(hass, "iridium", device=await bus.serve_gateway_tcp())
    assert result["step_id"] == "iridium_found"
    assert result["description_placeholders"]["devices"].startswith(
        "- 11&#58; &#33;&#91;x&#93;&#40;y&#41; &#60;b&#62;"
    )


async def test_the_flow_explains_each_failure(hass, new_iridium, bus):
    keyed = await new_iridium(
        samples.dimmer(), cipher="aes", key=b"k" * 16
    ).serve_gateway_tcp()
    xor = samples.dimmer()
    xor.xor_marker = True
    udp = await bus.serve_packets_udp()
    result = await start_flow(hass, "iridium", device="can://socketcan")
    assert result["errors"] == {"device": "invalid_device"}
    for fields, error in (
        ({"device": keyed}, "iridium_nothing_found"),
        ({"device": keyed, "key": "k" * 16}, "iridium_key_without_cipher"),
        ({"device": keyed, "cipher": "kuznyechik", "key": "k" * 16}, "invalid_key"),
        ({"device": await new_iridium(xor).serve_gateway_tcp()}, "iridium_xor"),
        (
            {
                "device": await bus.serve_centralised_tcp(login=True),
                "framing": "centralised",
            },
            "iridium_login",
        ),
        ({"device": udp, "framing": "gateway"}, "iridium_wrong_framing"),
        ({"device": udp, "local_port": udp.rpartition(":")[2]}, "port_taken"),
        ({"device": "can://nonesuch/0"}, "can_interface_unknown"),
    ):
        result = await submit(hass, result, fields)
        assert list(result["errors"].values()) == [error]


async def test_a_bus_is_added_once_and_can_be_moved(hass, bus, entry):
    assert (await start_flow(hass, "iridium", device=entry.data["device"]))[
        "errors"
    ] == {"device": "line_not_shareable"}
    udp = await bus.serve_packets_udp()
    assert (await start_flow(hass, "iridium", device=udp))[
        "reason"
    ] == "already_configured"
    result = await submit(hass, await reconfigure(hass, entry, device=udp), {})
    assert result["reason"] == "reconfigure_successful"
    await until(lambda: state(hass, RELAY) == "off")


async def test_a_keyed_bus_takes_no_plaintext(new_iridium, add, panel, presses):
    bus = new_iridium(panel, cipher="aes", key=b"k" * 16)
    await add(bus, cipher="aes", key="k" * 16)
    for plaintext in (True, False):
        bus.set_variable(
            panel.tags[104].variable,
            Value(ValueType.NONE, None),
            panel.address,
            plaintext=plaintext,
        )
        await asyncio.sleep(1)
        assert len(presses) == (not plaintext)


async def test_we_give_way_to_a_device_at_our_address(hass, new_iridium, add):
    bus = new_iridium(samples.relay_module(253))
    await add(bus)
    await call(hass, "turn_on", "switch.relay_module_253_relay_1")
    assert bus.requests[-1].source == 252


async def test_a_damaged_packet_closes_a_centralised_connection(hass, bus, add, relays):
    entry = await add(
        bus, device=await bus.serve_centralised_tcp(), framing="centralised"
    )
    bus.inject(Corrupt())
    relays.set_channel(104, True)
    await until(lambda: state(hass, RELAY) == "unavailable", 1)
    await until(lambda: state(hass, RELAY) == "on", 10)
    assert entry.runtime_data.bus.link.connection.number == 2


async def test_noise_holds_up_no_packet(bus, add, panel, presses):
    await add(bus, device=await bus.serve_packets_pty(), framing="packets")
    bus.noise(b"\x7d\x08\xfe")
    panel.press(1, "down")
    await asyncio.sleep(0.2)
    assert len(presses) == 1


@pytest.mark.parametrize("fault", ["unplugged", "frozen"])
async def test_a_dead_link_is_noticed_and_state_is_read_again(
    hass, bus, entry, relays, panel, presses, caplog, fault
):
    await (bus.unplug() if fault == "unplugged" else asyncio.sleep(0, bus.freeze()))
    await until(lambda: state(hass, RELAY) == "unavailable", 20)
    relays.set_channel(104, True)
    panel.press(1, "single")
    await asyncio.sleep(3600)
    await (bus.plug() if fault == "unplugged" else asyncio.sleep(0, bus.thaw()))
    await until(lambda: state(hass, RELAY) == "on", 30)
    await asyncio.sleep(2)
    assert (presses, len(our_log(caplog)) <= 3) == ([], True)
    panel.press(1, "down")
    await until(lambda: presses, 1)


async def test_set_up_needs_the_link_but_waits_for_no_traffic(hass, bus, entry):
    bus.freeze()
    began = hass.loop.time()
    await hass.config_entries.async_reload(entry.entry_id)
    assert (hass.loop.time() - began < 0.01, state(hass, LIGHT)) == (
        True,
        "unavailable",
    )
    assert "restored" not in hass.states.get(LIGHT).attributes
    await bus.unplug()
    await hass.config_entries.async_reload(entry.entry_id)
    assert entry.state is ConfigEntryState.SETUP_RETRY
    await asyncio.sleep(700)
    bus.thaw()
    await bus.plug()
    await until(lambda: state(hass, LIGHT) == "off", 15)


async def test_a_device_that_tells_nothing_is_shown_by_its_id(
    hass, new_iridium, dimmer
):
    bus = new_iridium(dimmer)
    for _ in range(3):
        bus.inject(Lose(), lambda record: record.type == MessageType.INFO)
    result = await start_flow(hass, "iridium", device=await bus.serve_gateway_tcp())
    assert dimmer.hwid in result["description_placeholders"]["devices"]


async def test_a_devices_options_need_the_bus(hass, entry, relays):
    result = await options_flow(hass, entry, "iridium_device")
    await hass.config_entries.async_unload(entry.entry_id)
    result = await submit(
        hass, result, {"device": relays.hwid}, flows=hass.config_entries.options
    )
    assert result["reason"] == "not_loaded"
