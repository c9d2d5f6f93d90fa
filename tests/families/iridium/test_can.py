"""CAN adapters: their arguments, and what happens when one stalls."""

import asyncio
from contextlib import suppress
import os
import socket
import threading
from unittest.mock import patch

import can
import pytest

from custom_components.fieldlink.links.can import open_can
from custom_components.fieldlink.links.endpoint import Endpoint
from simulators.iridium import samples
from tests.common import call, may_be_done, start_flow, state, until

from .conftest import RELAY

FRAME = (0x1234567).to_bytes(4, "little") + b"\x01\x02"


class Adapter:
    """Stands in for a python-can driver whose hardware is not here."""

    def __init__(self):
        self.sent = []
        self.is_full = False
        self.closed = threading.Event()

    def recv(self, timeout):
        self.closed.wait(timeout)

    def send(self, message, timeout):
        if self.is_full:
            raise can.CanOperationError("the queue is full")
        self.sent.append(message)

    def shutdown(self):
        self.closed.set()


async def opened(url, heard=None, lost=None):
    return await open_can(Endpoint.parse(url), 125000, heard, lost)


async def reader_ended():
    for thread in threading.enumerate():
        if thread.name == "fieldlink CAN":
            await asyncio.to_thread(thread.join)


@pytest.mark.parametrize("block_writes", [False, True])
async def test_a_stalled_adapter_drops_a_failed_command(
    hass, bus, add, relays, block_writes
):
    entry = await add(bus, device=f"can://slcan{await bus.serve_slcan()}")
    await call(hass, "turn_off", RELAY)
    bus.stall_adapter(block_writes=block_writes)
    with may_be_done("was lost"):
        await call(hass, "turn_on", RELAY)
    await asyncio.sleep(8)
    bus.resume_adapter()
    await until(lambda: state(hass, RELAY) == "off", 15)
    assert relays.switchings == []
    bus.stall_adapter(block_writes=block_writes)
    command = asyncio.ensure_future(call(hass, "turn_on", RELAY))
    await asyncio.sleep(0.1)
    async with asyncio.timeout(2):
        await hass.config_entries.async_unload(entry.entry_id)
    await asyncio.gather(command, return_exceptions=True)
    bus.resume_adapter()
    await asyncio.sleep(2)
    assert relays.switchings == []


async def test_a_full_bus_on_slcan_loses_nothing(hass, new_iridium, add):
    bus = new_iridium(dimmer := samples.example_dimmer(fade_time=1000))
    await add(bus, device=f"can://slcan{await bus.serve_slcan()}")
    await hass.services.async_call("light", "turn_on", {"entity_id": "all"}, True)
    await asyncio.sleep(5)
    shown = [light.attributes["brightness"] for light in hass.states.async_all("light")]
    assert (shown, len(dimmer.channel_writes)) == ([255] * 6, 6)


@pytest.mark.parametrize(
    ("url", "channel", "arguments"),
    [
        ("gs_usb/0", 0, {}),
        ("gs_usb/adapter?bus=1&address=4", "adapter", {"bus": 1, "address": 4}),
        ("kvaser/1?single_handle=True", 1, {"single_handle": True}),
        ("pcan/PCAN_USBBUS1", "PCAN_USBBUS1", {}),
        ("robotell/dev/ttyUSB0", "/dev/ttyUSB0", {}),
        ("serial//dev/ttyUSB0?timeout=0.5", "/dev/ttyUSB0", {"timeout": 0.5}),
        ("seeedstudio/dev/ttyUSB0", "/dev/ttyUSB0", {"frame_type": "EXT"}),
    ],
)
async def test_the_url_carries_the_arguments(url, channel, arguments):
    with patch("can.Bus", return_value=Adapter()) as driver:
        await (await opened(f"can://{url}")).close()
    await reader_ended()
    driver.assert_called_once_with(
        channel, url.partition("/")[0], ignore_config=True, bitrate=125000, **arguments
    )


async def test_frames_that_cannot_be_sent_are_dropped():
    adapter, lost = Adapter(), asyncio.Event()
    adapter.is_full = True
    with patch("can.Bus", return_value=adapter):
        port = await opened("can://gs_usb/0", lost=lost.set)
    port.write(FRAME)
    await lost.wait()
    await port.close()
    adapter.is_full = False
    await reader_ended()
    assert (adapter.sent, adapter.closed.is_set()) == ([], True)


async def test_a_driver_that_blocks_is_read_in_a_thread():
    far, near = os.openpty()
    heard = asyncio.Queue()
    port = await opened(f"can://serial{os.ttyname(near)}", heard.put_nowait)
    port.write(FRAME)
    os.write(far, await asyncio.to_thread(os.read, far, 100))
    assert await heard.get() == FRAME
    await port.close()
    await reader_ended()
    os.close(far)
    os.close(near)


@pytest.mark.usefixtures("socket_enabled")
async def test_socketcand_gets_its_host_and_port():
    async def serve(reader, writer):
        writer.write(b"< hi >")
        while data := await reader.read(100):
            is_frame = data.startswith(b"< send")
            writer.write(b"< frame 01234567 1.0 0102 >" if is_frame else b"< ok >")
        writer.close()

    async def quietly(reader, writer):
        with suppress(ConnectionError):
            await serve(reader, writer)

    heard = asyncio.Queue()
    async with await asyncio.start_server(quietly, "127.0.0.1") as server:
        number = server.sockets[0].getsockname()[1]
        url = f"can://socketcand/can0?host=127.0.0.1&port={number}"
        port = await opened(url, heard.put_nowait)
        port.write(FRAME)
        assert await heard.get() == FRAME
        await port.close()
        server.close_clients()


async def test_the_form_names_what_is_wrong(hass, bus):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        nobody = f"host=127.0.0.1&port={closed.getsockname()[1]}"
        for fields, error in (
            ({"device": "can://socketcand/can0"}, "can_needs_host"),
            ({"device": f"can://socketcand/can0?{nobody}"}, "connection_refused"),
            (
                {"device": f"can://slcan{await bus.serve_slcan()}", "baudrate": 115200},
                "can_bitrate",
            ),
        ):
            result = await start_flow(hass, "iridium", **fields)
            assert list(result["errors"].values()) == [error]


@pytest.mark.parametrize(
    ("refused", "error"),
    [
        ((b"S",), "can_set_up_refused"),
        ((b"O",), "can_set_up_refused"),
        ((b"",), "can_set_up_refused"),
        ((b"T",), "can_frame_refused"),
        ((b"C",), None),
    ],
)
async def test_an_adapter_that_refuses_says_so(hass, bus, refused, error):
    device = f"can://slcan{await bus.serve_slcan()}"
    bus.refuse_in_adapter(lambda command: command.startswith(refused))
    result = await start_flow(hass, "iridium", device=device)
    hass.config_entries.flow.async_abort(result["flow_id"])
    assert result["errors"] == (error and {"base": error})


async def test_a_refused_frame_is_tried_again(hass, bus, add, relays):
    await add(bus, device=f"can://slcan{await bus.serve_slcan()}")
    await call(hass, "turn_off", RELAY)
    answers = iter([False, True, True, False, True])
    bus.refuse_in_adapter(lambda _: next(answers, False))
    await call(hass, "turn_on", RELAY)
    assert (relays.is_on(1), len(relays.channel_writes)) == (True, 2)
    bus.refuse_in_adapter(lambda _: True)
    with may_be_done("refuses to send"):
        await call(hass, "turn_off", RELAY)
