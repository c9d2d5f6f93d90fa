"""Starts Home Assistant on loopback with simulated devices of every family."""

import argparse
import asyncio
from contextlib import AsyncExitStack, suppress
from pathlib import Path
import signal
import socket
import sys
import tempfile

from aiohttp import web

from .basement import Basement
from .building import Building
from .exhibit import Exhibit
from .home_assistant import CHOSEN_PORTS, PASSWORD, USERNAME, HomeAssistant, free_port
from .iridium import Room
from .meters import meters_view
from .pulsar import RadioMeter
from .pulsar_meter import HeatMeter
from .rtu import WaterMeters
from .terminal import Cabinet
from .umka200 import Door

_EXHIBITS = (Door, Cabinet, Room, WaterMeters, RadioMeter, HeatMeter, Basement)
_DASHBOARD = "fieldlink-demo"
_RESTART_EXIT_CODE = 100
_CONTROL_YAML = """
rest_command:
  simulate:
    url: http://127.0.0.1:{port}/
    method: post
    payload: "{{{{ control }}}}"
    timeout: 60
"""


def _say(text: str) -> None:
    print(f"==> {text}", flush=True)


async def _serve_controls(exhibits: list[Exhibit], stack: AsyncExitStack) -> int:
    """Let the dashboard's buttons reach the simulators."""

    async def press(request: web.Request) -> web.Response:
        name = await request.text()
        for exhibit in exhibits:
            if name in exhibit.controls:
                await exhibit.controls[name]()
                return web.Response()
        raise web.HTTPNotFound

    app = web.Application()
    app.router.add_post("/", press)
    runner = web.AppRunner(app, shutdown_timeout=0.1)
    await runner.setup()
    stack.push_async_callback(runner.cleanup)
    port = free_port()
    await web.TCPSite(runner, "127.0.0.1", port).start()
    return port


async def _run(python: str, port: int, folder: Path, exhibits: list[Exhibit]) -> None:
    async with AsyncExitStack() as stack:
        yaml = _CONTROL_YAML.format(port=await _serve_controls(exhibits, stack))
        async with HomeAssistant(python, folder, port, yaml) as home:
            home.install()
            _say("Starting Home Assistant (minutes the first time, then seconds)")
            await home.start()
            sections = []
            for exhibit in exhibits:
                _say(f"Adding: {exhibit.title}")
                heading = {"type": "heading", "heading": exhibit.title}
                cards = await exhibit.set_up(home, stack)
                sections.append({"type": "grid", "cards": [heading, *cards]})
            await home.command(
                "lovelace/dashboards/create",
                url_path=_DASHBOARD,
                title="Demo",
                icon="mdi:lan-connect",
            )
            view = {"title": "Fieldlink", "type": "sections", "sections": sections}
            await home.command(
                "lovelace/config/save",
                url_path=_DASHBOARD,
                config={"views": [view, await meters_view(home)]},
            )
            _say(f"Ready: {home.url}/{_DASHBOARD}")
            _say(f"The panel: {home.url}/fieldlink")
            _say(f"Log in as {USERNAME} with the password {PASSWORD}. Ctrl-C stops.")
            await _keep_alive(home, exhibits)


async def _keep_alive(home: HomeAssistant, exhibits: list[Exhibit]) -> None:
    async with asyncio.TaskGroup() as group:
        for exhibit in exhibits:
            group.create_task(exhibit.live())
        while await home.wait() == _RESTART_EXIT_CODE:
            await home.start()
        raise SystemExit(f"Home Assistant stopped:\n{home.log[-3000:]}")


async def _main(python: str, port: int, *, is_building: bool) -> None:
    task = asyncio.current_task()
    assert task is not None
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(
            number, lambda: task.cancelling() or task.cancel()
        )
    with (
        suppress(asyncio.CancelledError),
        tempfile.TemporaryDirectory(prefix="fieldlink-demo-") as folder,
    ):
        shown = (Building,) if is_building else _EXHIBITS
        await _run(python, port, Path(folder), [exhibit() for exhibit in shown])
    _say("Stopped")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument(
        "--port", type=int, help="default: 8123, or any if that is taken"
    )
    parser.add_argument(
        "--building",
        action="store_true",
        help="a house with 3 doors, 150 people and 120 meters, from the sample sheets;"
        " it takes about two minutes to start",
    )
    parser.add_argument("--python", required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    web_port = arguments.port or 8123
    try:
        socket.create_server(("127.0.0.1", web_port)).close()
    except OSError, OverflowError:
        if arguments.port:
            sys.exit(f"Port {web_port} cannot be used. Choose another with --port.")
        web_port = free_port()
    CHOSEN_PORTS.add(web_port)
    asyncio.run(_main(arguments.python, web_port, is_building=arguments.building))
