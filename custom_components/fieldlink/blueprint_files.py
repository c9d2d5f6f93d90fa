"""Copies our blueprints to the configuration folder, which the store does not do."""

import asyncio
from hashlib import sha256
from pathlib import Path
import re

from homeassistant.core import HomeAssistant
from homeassistant.util.file import WriteError, write_utf8_file
from homeassistant.util.hass_dict import HassKey

from .base.runtime.state_file import StateFile
from .const import DOMAIN
from .links.errors import FieldlinkError

BLUEPRINTS = Path(__file__).with_name("blueprints")
_TWO_LANGUAGES = re.compile(r"<<\s*(.*?)\s*\|\|\s*(.*?)\s*>>", re.DOTALL)
# Release 0.1.0 kept no record of what it had installed.
_DIGESTS_OF_0_1_0 = {
    "alarm.yaml": "195f5bde8e155b42",
    "door.yaml": "fdf1fb180f3d8bd9",
    "fan_curve.yaml": "723942fc42ca1f68",
    "logger_warning.yaml": "5f90f1df31bd98db",
    "night_flow.yaml": "6c8075045d47ab09",
}
_LOCK: HassKey[asyncio.Lock] = HassKey(f"{DOMAIN}_blueprints")


async def async_install_blueprints(hass: HomeAssistant, *, restore: bool) -> None:
    """Add new blueprints, and update those that the user has not changed.

    One that the user has deleted comes back only with `restore`.
    """
    folder = Path(hass.config.path("blueprints", "automation", DOMAIN))
    record = StateFile(hass, "blueprints")
    async with hass.data.setdefault(_LOCK, asyncio.Lock()):
        await record.async_load()
        try:
            installed = await hass.async_add_executor_job(
                _install, folder, hass.config.language, record.data, restore
            )
        except (OSError, WriteError) as err:
            raise FieldlinkError("storage_failed") from err
        await record.async_update(installed)


def _install(
    folder: Path, language: str, digests: dict[str, str], restore: bool
) -> dict[str, str]:
    """Write the files, and return the digest of what we last put in each."""
    if not digests and any((folder / name).exists() for name in _DIGESTS_OF_0_1_0):
        digests = _DIGESTS_OF_0_1_0
    folder.mkdir(parents=True, exist_ok=True)
    written = {}
    for original in BLUEPRINTS.glob("*.yaml"):
        name, target = original.name, folder / original.name
        text = _TWO_LANGUAGES.sub(
            r"\2" if language == "ru" else r"\1", original.read_text("utf-8")
        )
        wanted = _digest(text.encode())
        present = _digest(target.read_bytes()) if target.exists() else None
        is_ours = present in (wanted, digests.get(name)) or (restore and not present)
        if is_ours and present != wanted:
            write_utf8_file(str(target), text)
        written[name] = wanted if is_ours else digests.get(name, wanted)
    return written


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()[:16]
