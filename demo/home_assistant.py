"""A real Home Assistant process on loopback, driven through its public APIs."""

import asyncio
from contextlib import suppress
import fcntl
from functools import cache
from itertools import cycle
import json
import os
from pathlib import Path
import re
import shutil
import socket
import tempfile
from typing import Any, Self

import aiohttp

USERNAME = PASSWORD = "demo"
INTEGRATION = Path(__file__).parent.parent / "custom_components" / "fieldlink"
# The first start installs the frontend and compiles two extensions.
_START_TIMEOUT = 900
_FLOWS = "config/config_entries/flow"
_CONFIGURATION = """
homeassistant:
  name: Fieldlink demo
  time_zone: Europe/Moscow
  unit_system: metric
  currency: RUB
  country: RU
frontend:
config:
history:
logbook:
energy:
recorder:
  commit_interval: 1
automation: !include automations.yaml
"""


# Below those that the system hands out, or any new socket could take one meanwhile.
_PORTS = range(21000, 31000)
_NEXT_PORTS = cycle(_PORTS)
CHOSEN_PORTS: set[int] = set()
"""Those that the user has asked for, and that are not listened on yet."""


@cache
def _port_locks() -> int:
    """A file in which each process locks a byte for each port that it has taken."""
    path = Path(tempfile.gettempdir(), f"fieldlink-ports-{os.getuid()}")
    return os.open(path, os.O_RDWR | os.O_CREAT, 0o600)


def free_port() -> int:
    """A loopback port that nothing listens on, and that no other caller is given."""
    for _, port in zip(_PORTS, _NEXT_PORTS, strict=False):
        if port in CHOSEN_PORTS:
            continue
        with suppress(OSError):
            fcntl.lockf(_port_locks(), fcntl.LOCK_EX | fcntl.LOCK_NB, 1, port)
            with socket.socket() as tcp, socket.socket(type=socket.SOCK_DGRAM) as udp:
                tcp.bind(("127.0.0.1", port))
                udp.bind(("127.0.0.1", port))
            return port
    raise OSError("No port is free")


class HomeAssistant:
    """One configuration folder, and the process that runs on it."""

    def __init__(self, python: str, folder: Path, port: int, yaml: str = "") -> None:
        self.url = f"http://127.0.0.1:{port}"
        self.folder = folder
        self._python = python
        self._port = port
        self._process: asyncio.subprocess.Process | None = None
        self._session = aiohttp.ClientSession(self.url)
        self._token = ""
        self._refresh_token = ""
        self._prepare(yaml)

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.stop()
        await self._session.close()

    @property
    def log(self) -> str:
        return (self.folder / "output.log").read_text()

    def install(self, source: Path = INTEGRATION) -> None:
        """Copy the integration's folder and nothing else, as the store does."""
        shutil.copytree(
            source,
            self.folder / "custom_components" / "fieldlink",
            ignore=shutil.ignore_patterns("__pycache__"),
        )

    async def start(self) -> None:
        """Return once Home Assistant has started and we are logged in."""
        # Home Assistants that share a folder for uploads delete each other's.
        (temporary := self.folder / "tmp").mkdir(exist_ok=True)
        with (self.folder / "output.log").open("a") as output:
            self._process = await asyncio.create_subprocess_exec(
                *(self._python, "-m", "homeassistant", "-c", self.folder),
                "--log-no-color",
                cwd=self.folder,
                env=os.environ | {"TMPDIR": str(temporary.absolute())},
                stdout=output,
                stderr=output,
                # Ctrl-C is for us, so that it stops before its devices do.
                start_new_session=True,
            )
        async with asyncio.timeout(_START_TIMEOUT):
            while not await self._has_started():
                if self._process.returncode is not None:
                    raise RuntimeError(f"Home Assistant stopped:\n{self.log[-3000:]}")
                await asyncio.sleep(0.3)

    async def stop(self, *, kill: bool = False) -> None:
        if self._process is not None and self._process.returncode is None:
            if kill:
                await self.saved("auth", self._refresh_token)
            (self._process.kill if kill else self._process.terminate)()
            await self._process.wait()

    async def saved(self, store: str, text: str) -> None:
        """Wait for a store that Home Assistant writes with a delay."""
        path = self.folder / ".storage" / store
        async with asyncio.timeout(60):
            while not (path.exists() and text in path.read_text()):  # noqa: ASYNC110
                await asyncio.sleep(0.2)

    async def wait(self) -> int:
        """Return the exit code when the process ends."""
        assert self._process is not None
        return await self._process.wait()

    async def rest(self, path: str, body: object = None) -> Any:
        """GET, or POST if there is a body."""
        async with self._session.request(
            "GET" if body is None else "POST",
            f"/api/{path}",
            json=body,
            headers={"Authorization": f"Bearer {self._token}"} if self._token else None,
        ) as response:
            if not response.ok:
                raise RuntimeError(f"{path}: {response.status} {await response.text()}")
            return await response.json()

    async def command(self, kind: str, **fields: Any) -> Any:
        """Run one WebSocket command."""
        async with self._session.ws_connect("/api/websocket", max_msg_size=0) as ws:
            await ws.receive_json()
            await ws.send_json({"type": "auth", "access_token": self._token})
            await ws.receive_json()
            await ws.send_json({"id": 1, "type": kind, **fields})
            answer = await ws.receive_json()
        if not answer["success"]:
            raise RuntimeError(f"{kind}: {answer['error']}")
        return answer["result"]

    async def call(self, action: str, **data: Any) -> None:
        domain, service = action.split(".")
        await self.command(
            "call_service", domain=domain, service=service, service_data=data
        )

    async def ask(self, action: str, **data: Any) -> Any:
        """Call an action, and return its response."""
        domain, service = action.split(".")
        fields = {"service_data": data, "return_response": True}
        answer = await self.command(
            "call_service", domain=domain, service=service, **fields
        )
        return answer["response"]

    async def add_entry(self, family: str, **fields: Any) -> str:
        """Go through the config flow, and return the entry's id."""
        steps = [{"next_step_id": family}, fields]
        result = await self._flow(_FLOWS, "fieldlink", steps)
        return str(result["result"]["entry_id"])

    async def add_subentry(self, entry_id: str, kind: str, **fields: Any) -> None:
        """Fill in a door's or a person's form."""
        path = "config/config_entries/subentries/flow"
        await self._flow(path, [entry_id, kind], [fields])

    async def set_options(self, entry_id: str, *steps: dict[str, Any]) -> None:
        """Go through the options flow, and wait for the reload."""
        await self._flow("config/config_entries/options/flow", entry_id, list(steps))
        async with asyncio.timeout(30):
            while True:
                await asyncio.sleep(0.3)
                found = await self.command(
                    "config_entries/get_single", entry_id=entry_id
                )
                if found["config_entry"]["state"] == "loaded":
                    return

    async def sample_sheet(self, kind: str) -> bytes:
        """Download the sample of "people" or "meters", as CSV."""
        menu = await self.rest(_FLOWS, {"handler": "fieldlink"})
        step = f"{_FLOWS}/{menu['flow_id']}"
        form = await self.rest(step, {"next_step_id": "spreadsheet"})
        url = re.findall(r'href="(.+?)"', form["description_placeholders"][kind])[0]
        async with self._session.get(url, raise_for_status=True) as response:
            return await response.read()

    async def import_sheet(self, content: bytes) -> None:
        """Upload a spreadsheet, and confirm its preview."""
        data = aiohttp.FormData()
        data.add_field("file", content, filename="sheet")
        headers = {"Authorization": f"Bearer {self._token}"}
        async with self._session.post(
            "/api/file_upload", data=data, headers=headers, raise_for_status=True
        ) as response:
            file = {"file": (await response.json())["file_id"]}
        await self._flow(_FLOWS, "fieldlink", [{"next_step_id": "spreadsheet"}, file])

    async def add_automation(self, name: str, config: dict[str, Any]) -> None:
        await self.rest(f"config/automation/config/{name}", {"alias": name, **config})
        await self.call("automation.reload")

    async def devices(self, entry_id: str) -> dict[str, str]:
        """An entry's device ids by name."""
        return {
            device["name"]: device["id"]
            for device in await self.command("config/device_registry/list")
            if device["config_entry_id"] == entry_id
        }

    async def sums(self, statistic_id: str) -> dict[int, float]:
        """A statistic's sums, by the hour's start."""
        found = await self.command(
            "recorder/statistics_during_period",
            statistic_ids=[statistic_id],
            start_time="2000-01-01T00:00:00Z",
            period="hour",
        )
        return {row["start"] // 1000: row["sum"] for row in found.get(statistic_id, [])}

    async def add_energy_source(
        self, kind: str, statistic_id: str, *, cost: bool
    ) -> None:
        sources = []
        with suppress(RuntimeError):
            sources = (await self.command("energy/get_prefs"))["energy_sources"]
        source = {"type": kind, "stat_energy_from": statistic_id}
        if cost:
            source["stat_cost"] = f"{statistic_id}_cost"
        await self.command("energy/save_prefs", energy_sources=[*sources, source])

    async def state(self, entity_id: str) -> str | None:
        with suppress(RuntimeError):
            return str((await self.rest(f"states/{entity_id}"))["state"])
        return None

    async def reaches(self, entity_id: str, state: str) -> None:
        async with asyncio.timeout(60):
            while await self.state(entity_id) != state:  # noqa: ASYNC110
                await asyncio.sleep(0.1)

    async def gets_a_value(self, entity_id: str) -> None:
        async with asyncio.timeout(60):
            while await self.state(entity_id) in (None, "unknown", "unavailable"):  # noqa: ASYNC110
                await asyncio.sleep(0.1)

    async def on_event(
        self, source: str, event_type: str, action: str, target: str
    ) -> None:
        """Add an automation from an event entity to an entity's action."""
        trigger = {
            "trigger": "event.received",
            "target": {"entity_id": source},
            "options": {"event_type": [event_type]},
        }
        actions = [{"action": action, "target": {"entity_id": target}}]
        name = f"{action.replace('.', '_')}_on_{event_type}"
        await self.add_automation(name, {"triggers": [trigger], "actions": actions})

    async def _flow(
        self, path: str, handler: str | list[str], steps: list[dict[str, Any]]
    ) -> Any:
        """Steps beyond the given ones are submitted as they stand."""
        result = await self.rest(path, {"handler": handler})
        while result["type"] != "create_entry":
            # An import ends with no entry of its own.
            if result.get("reason", "").startswith("spreadsheet_"):
                break
            # The step for a logger's port shows as an error what it would mend.
            is_offer = result.get("step_id", "").endswith("_channel")
            if result["type"] == "abort" or (result.get("errors") and not is_offer):
                raise RuntimeError(f"The flow failed: {result}")
            step = f"{path}/{result['flow_id']}"
            if result["type"] == "progress":
                await asyncio.sleep(0.3)
                result = await self.rest(step)
            else:
                result = await self.rest(step, steps.pop(0) if steps else {})
        return result

    async def _has_started(self) -> bool:
        with suppress(aiohttp.ClientError, RuntimeError):
            await self._log_in()
            return bool((await self.rest("config"))["state"] == "RUNNING")
        return False

    async def _log_in(self) -> None:
        client = {"client_id": f"{self.url}/"}
        grant = {"grant_type": "refresh_token", "refresh_token": self._refresh_token}
        if not self._refresh_token:
            user = {"name": "Demo", "username": USERNAME, "password": PASSWORD}
            made = await self.rest(
                "onboarding/users", user | client | {"language": "en"}
            )
            grant = {"grant_type": "authorization_code", "code": made["auth_code"]}
        async with self._session.post(
            "/auth/token", data=grant | client, raise_for_status=True
        ) as response:
            tokens = await response.json()
        self._token = tokens["access_token"]
        self._refresh_token = tokens.get("refresh_token", self._refresh_token)

    def _prepare(self, yaml: str) -> None:
        (self.folder / ".storage").mkdir(parents=True, exist_ok=True)
        (self.folder / "configuration.yaml").write_text(_CONFIGURATION + yaml)
        (self.folder / "automations.yaml").write_text("[]")
        # These onboarding steps would add integrations that call the internet.
        self._store(
            "onboarding", 4, {"done": ["core_config", "analytics", "integration"]}
        )
        # In YAML this would be a trial, which reverts to all interfaces in minutes.
        # Version 1 is the plain form that every supported release migrates to stable.
        self._store(
            "http", 1, {"server_host": ["127.0.0.1"], "server_port": self._port}
        )
        # The Marketplace would fetch its catalogue.
        marketplace = {"entry_id": "0", "domain": "marketplace", "title": "Marketplace"}
        marketplace |= {"source": "system", "disabled_by": "user"}
        entries = [marketplace | {"version": 1, "data": {}}]
        self._store("core.config_entries", 1, {"entries": entries})

    def _store(self, key: str, version: int, data: object) -> None:
        stored = {"version": version, "key": key, "data": data}
        (self.folder / ".storage" / key).write_text(json.dumps(stored))
