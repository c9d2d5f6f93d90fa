"""Real serial gateways in front of a pty: ser2net, and pyserial's RFC 2217 server."""

import asyncio
from contextlib import asynccontextmanager, suppress
import os
from types import SimpleNamespace

import serial
from serial import rfc2217

from demo.home_assistant import free_port


@asynccontextmanager
async def ser2net(port_path, accepter, baudrate):
    port = free_port()
    config = (
        f"connection: &line#  accepter: {accepter},127.0.0.1,{port}"
        f"#  connector: serialdev,{port_path},{baudrate}n81,local"
    )
    process = await asyncio.create_subprocess_exec(
        os.environ["FIELDLINK_SER2NET"], "-n", "-u", "-Y", config
    )
    try:
        await asyncio.sleep(0.3)
        yield f"127.0.0.1:{port}"
    finally:
        process.kill()
        await process.wait()


class PtySerial(serial.Serial):
    """A pty has no modem lines."""

    cts = dsr = ri = cd = False

    def _update_dtr_state(self):
        pass

    _update_rts_state = _update_dtr_state


@asynccontextmanager
async def pyserial_server(port_path, baudrate):
    loop = asyncio.get_running_loop()

    async def serve(reader, writer):
        with PtySerial(port_path, baudrate, timeout=0) as port:
            manager = rfc2217.PortManager(port, SimpleNamespace(write=writer.write))
            loop.add_reader(
                port, lambda: writer.write(b"".join(manager.escape(port.read(512))))
            )
            with suppress(ConnectionError):
                while data := await reader.read(512):
                    port.write(b"".join(manager.filter(data)))
            loop.remove_reader(port)
        writer.close()

    server = await asyncio.start_server(serve, "127.0.0.1", 0)
    try:
        yield f"127.0.0.1:{server.sockets[0].getsockname()[1]}"
    finally:
        server.close()
