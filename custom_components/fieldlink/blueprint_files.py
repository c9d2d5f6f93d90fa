"""Copies our blueprints to the configuration folder, which the store does not do."""

from pathlib import Path
import shutil

from homeassistant.core import HomeAssistant

from .const import DOMAIN
from .links.errors import FieldlinkError

BLUEPRINTS = Path(__file__).with_name("blueprints")


async def async_install_blueprints(hass: HomeAssistant) -> None:
    """Copy the missing ones. One that is there may have been changed by the user."""
    folder = Path(hass.config.path("blueprints", "automation", DOMAIN))
    try:
        await hass.async_add_executor_job(_copy_missing, folder)
    except OSError as err:
        raise FieldlinkError("storage_failed") from err


def _copy_missing(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for source in BLUEPRINTS.glob("*.yaml"):
        if not (target := folder / source.name).exists():
            Path(shutil.copyfile(source, target.with_suffix(".part"))).rename(target)
