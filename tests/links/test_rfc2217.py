"""Telnet gateways. The end-to-end tests use ser2net and pyserial's server."""

import asyncio

import pytest

from custom_components.fieldlink.links.endpoint import Endpoint
from custom_components.fieldlink.links.port import open_port
from tests.common import start_flow

# What ser2net 4.3 sends first, and then with RFC 2217 turned on.
GREETING = bytes.fromhex("fffb03 fffd03 fffb01 fffe01 fffd00 fffb00")
DO_COM_PORT = b"\xff\xfd\x2c"
SPEED_SET = bytes.fromhex("fffa2c65 00004b00 fff0")


@pytest.fixture
def serve(cleanup):
    async def serve(script, chunk=1000):
        heard = bytearray()

        async def talk(reader, writer):
            for start in range(0, len(script), chunk):
                writer.write(script[start : start + chunk])
                await asyncio.sleep(0.01)
            while data := await reader.read(100):
                heard.extend(data)
            writer.close()

        server = await asyncio.start_server(talk, "127.0.0.1", 0)
        cleanup.callback(server.close)
        return f"127.0.0.1:{server.sockets[0].getsockname()[1]}", heard

    return serve


@pytest.mark.parametrize("chunk", [1, 2, 1000])
async def test_bytes_pass_whole_in_both_directions(serve, chunk):
    notice = bytes.fromhex("fffa2c6b ffff fff0 fff1")
    script = (
        b"banner" + GREETING + DO_COM_PORT + SPEED_SET + b"\1\xff\xff" + notice + b"\2"
    )
    (address, heard), received = await serve(script, chunk), bytearray()
    endpoint = Endpoint.parse(f"rfc2217://{address}")
    port = await open_port(endpoint, 19200, received.extend, pytest.fail)
    port.write(b"\3\xff")
    await asyncio.sleep(1)
    await port.close()
    await asyncio.sleep(0.1)
    assert received == b"\1\xff\2"
    assert heard.endswith(bytes.fromhex("fffa2c01 00004b00 fff0 03ffff"))


@pytest.mark.parametrize(
    ("scheme", "script", "error"),
    [
        ("rfc2217", b"", "gateway_lacks_rfc2217"),
        ("rfc2217", GREETING + b"\xff\xfe\x2c", "gateway_lacks_rfc2217"),
        ("socket", GREETING + DO_COM_PORT, "gateway_speaks_telnet"),
    ],
)
async def test_a_gateway_in_another_mode_is_named(hass, serve, scheme, script, error):
    address, _ = await serve(script)
    result = await start_flow(hass, "umka200", device=f"{scheme}://{address}")
    await asyncio.sleep(0.1)
    assert result["errors"] == {"base": error}


@pytest.mark.parametrize("kept", [9600, 0xFF00])
async def test_a_gateway_that_keeps_its_speed(hass, serve, kept):
    speed = kept.to_bytes(4).replace(b"\xff", b"\xff\xff")
    address, _ = await serve(
        GREETING + DO_COM_PORT + SPEED_SET[:4] + speed + b"\xff\xf0"
    )
    result = await start_flow(hass, "umka200", device=f"rfc2217://{address}")
    await asyncio.sleep(0.1)
    facts = result["description_placeholders"]
    assert list(result["errors"].values()) == ["gateway_keeps_speed"]
    assert (facts["asked"], facts["kept"]) == ("19200", str(kept))


async def test_a_gateway_may_tell_its_old_speed_first(serve):
    old = SPEED_SET[:4] + (9600).to_bytes(4) + b"\xff\xf0"
    address, _ = await serve(GREETING + DO_COM_PORT + old + SPEED_SET + b"\1")
    endpoint, received = Endpoint.parse(f"rfc2217://{address}"), bytearray()
    port = await open_port(endpoint, 19200, received.extend, pytest.fail)
    assert received == b"\1"
    await port.close()
    await asyncio.sleep(0.1)
