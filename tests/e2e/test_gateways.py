from contextlib import AsyncExitStack

import pytest

from simulators.umka200 import Reader
from simulators.wire import Bus

from .gateways import pyserial_server, ser2net
from .waiting import eventually

# The Telnet gateways begin at the wrong speed, so only RFC 2217 can make them work.
WORKING = (
    ("socket", lambda path: ser2net(path, "tcp", 19200)),
    ("rfc2217", lambda path: ser2net(path, "telnet(rfc2217),tcp", 9600)),
    ("rfc2217", lambda path: pyserial_server(path, 9600)),
)
MISMATCHED = (
    ("rfc2217", "tcp", "gateway_lacks_rfc2217"),
    ("rfc2217", "telnet,tcp", "gateway_lacks_rfc2217"),
    ("socket", "telnet(rfc2217),tcp", "gateway_speaks_telnet"),
)


async def test_readers_work_behind_real_gateways(home):
    async with AsyncExitStack() as stack:
        for number, (scheme, gateway) in enumerate(WORKING, 1):
            # Telnet has to escape every FF: in the address, and in the card.
            reader = Reader(255, serial=f"{number:08}")
            bus = await stack.enter_async_context(Bus(reader))
            address = await stack.enter_async_context(gateway(await bus.serve_pty()))
            entry_id = await home.add_entry(
                "umka200", device=f"{scheme}://{address}", address=255
            )
            await home.set_options(entry_id, {"hold_off": 1})
            name = f"umka200_{number:08}"
            await home.call("switch.turn_on", entity_id=f"switch.{name}_output")
            assert reader.output_on
            bus.log.clear()
            await eventually(lambda bus=bus: len(bus.log) > 20)
            reader.present("rfid_125", b"\xff\x0d\x00\xff\xff")
            bus.log.clear()
            await eventually(lambda bus=bus: len(bus.log) > 20)
            card = await home.rest(f"states/event.{name}_card")
            assert card["attributes"]["tag_id"] == "FF-0D-00-FF-FF"

        for scheme, accepter, error in MISMATCHED:
            async with (
                Bus(Reader()) as bus,
                ser2net(await bus.serve_pty(), accepter, 19200) as address,
            ):
                with pytest.raises(RuntimeError, match=error):
                    await home.add_entry("umka200", device=f"{scheme}://{address}")
        await home.stop()
