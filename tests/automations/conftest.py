"""Automations from the blueprints, and the four occasions on which each has to act."""

import asyncio
from unittest.mock import patch

from homeassistant.components import persistent_notification
from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from tests.common import call
from tests.reliability.conftest import building, wired  # noqa: F401

TERMINAL = "terminal_08090a"
MAINS_FLAG = 1 << 5


class Owner:
    """Makes automations from blueprints, and reads their notifications."""

    def __init__(self, hass):
        self._hass = hass
        self._automations = {}
        self._notices = async_mock_service(
            hass, persistent_notification.DOMAIN, "create"
        )

    def read(self):
        """The notifications since the last look."""
        texts = [notice.data["message"] for notice in self._notices]
        self._notices.clear()
        return texts

    async def save(self, blueprint, **inputs):
        used = {"path": f"fieldlink/{blueprint}.yaml", "input": inputs}
        await self.save_own(blueprint, use_blueprint=used)

    async def save_own(self, name, **config):
        self._automations[name] = {"id": name, "alias": name, **config}
        stored = {"automation": list(self._automations.values())}
        with patch("homeassistant.config.load_yaml_config_file", return_value=stored):
            await self._hass.services.async_call(
                "automation", "reload", {"id": name}, blocking=True
            )
        assert self._hass.states.get(f"automation.{name}").state == "on"
        await asyncio.sleep(3)

    async def run_by_hand(self, name):
        await call(self._hass, "trigger", f"automation.{name}")
        await asyncio.sleep(1)

    async def stop(self):
        """Take Home Assistant down, as far as automations and entries can tell."""
        await self.turn_off()
        self._entries = self._hass.config_entries.async_loaded_entries("fieldlink")
        for entry in self._entries:
            await self._hass.config_entries.async_unload(entry.entry_id)
        self._hass.set_state(CoreState.not_running)

    async def start(self, wait=5):
        for name in self._automations:
            await call(self._hass, "turn_on", f"automation.{name}")
        for entry in self._entries:
            await self._hass.config_entries.async_setup(entry.entry_id)
        await self._hass.async_start()
        await asyncio.sleep(wait)

    async def turn_off(self):
        for name in self._automations:
            await call(self._hass, "turn_off", f"automation.{name}")


@pytest.fixture
async def owner(hass, building, caplog):  # noqa: F811
    assert await async_setup_component(hass, "automation", {"automation": []})
    owner = Owner(hass)
    yield owner
    await owner.turn_off()
    assert [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.levelname in ("WARNING", "ERROR")
        and any(part in record.name for part in ("automation", "template"))
    ] == []
