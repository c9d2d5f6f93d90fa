"""The form in which the user picks transmitters, for both flows."""

from collections.abc import Mapping
import time
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
import probatio

from ...base.forms.fields import pick
from ...base.runtime.text import translated
from ...const import CONF_FAMILY, DOMAIN
from ...links.errors import InputError
from ...protocols.pulsar.records import Listed
from .settings import CONF_TRANSMITTERS


def receivers(hass: HomeAssistant) -> list[ConfigEntry]:
    """Every entry of this family."""
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    return [entry for entry in entries if entry.data[CONF_FAMILY] == "pulsar"]


class TransmitterForm:
    """The form that offers the heard transmitters, with the followed ones ticked."""

    def __init__(
        self,
        hass: HomeAssistant,
        listing: Mapping[int, Listed],
        entry: ConfigEntry | None = None,
    ) -> None:
        self.listing = listing
        self._hass = hass
        self._entry = entry
        self._followed = entry.options.get(CONF_TRANSMITTERS, {}) if entry else {}

    def fields(self) -> dict[Any, Any]:
        """The form's field. The strongest, likely the user's own, come first."""
        labels = {
            str(listed.address): translated(
                self._hass,
                "common.transmitter_heard",
                address=f"{listed.address} (0x{listed.address:08X})",
                signal=listed.signal,
                date=f"{listed.heard_at:%Y-%m-%d %H:%M}" if listed.heard_at else "—",
            )
            for listed in sorted(self.listing.values(), key=lambda item: -item.signal)
        }
        labels |= {address: address for address in self._followed.keys() - labels}
        key = probatio.Optional(CONF_TRANSMITTERS, default=list(self._followed))
        return {key: pick(labels, multiple=True)}

    def options(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        chosen = typed[CONF_TRANSMITTERS]
        for other in receivers(self._hass):
            taken = other.options.get(CONF_TRANSMITTERS, {}).keys() & chosen
            if taken and other is not self._entry:
                raise InputError("pulsar_followed_elsewhere", address=min(taken))
        now = int(time.time())
        return {
            CONF_TRANSMITTERS: {
                address: self._followed.get(address)
                or {"since": now, "descriptor": self.listing[int(address)].descriptor}
                for address in chosen
            }
        }
