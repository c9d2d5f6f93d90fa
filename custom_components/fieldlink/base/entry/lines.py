"""The lines of this Home Assistant: who is on each, its pace, and its back-off."""

import asyncio
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
import math
from typing import Any, override

from homeassistant.components import usb
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ...const import CONF_BAUDRATE, CONF_FAMILY, DOMAIN
from ...links.endpoint import Endpoint
from ...links.errors import FieldlinkError, InputError, LinkError, NoReplyError
from ...links.line import MUTE_LIMIT
from ...links.pool import LinePool, LineUse
from ...links.remote import RemotePorts, is_away
from ...links.station import Station
from ..runtime.errors import ExceptionLog
from ..runtime.issues import Issues
from ..runtime.supervisor import is_set_within, loop_time

_POOL: HassKey[LinePool] = HassKey(f"{DOMAIN}_lines")


@callback
def line_pool(hass: HomeAssistant) -> LinePool:
    """The pool that entries and flows share."""
    return hass.data.setdefault(_POOL, LinePool())


def line_use(data: Mapping[str, Any], shareable: bool) -> LineUse:
    """What an entry with this data needs of its line."""
    return LineUse(Endpoint.parse(data[CONF_DEVICE]), data[CONF_BAUDRATE], shareable)


async def async_entries_on_line(
    hass: HomeAssistant, endpoint: Endpoint, besides: ConfigEntry | None
) -> list[ConfigEntry]:
    """The enabled entries on a line, whether or not they are loaded just now."""
    return [
        entry
        for entry in hass.config_entries.async_entries(DOMAIN, include_disabled=False)
        if entry is not besides
        and CONF_DEVICE in entry.data
        and await endpoint.leads_to(Endpoint.parse(entry.data[CONF_DEVICE]))
    ]


async def async_is_line_taken(
    hass: HomeAssistant, endpoint: Endpoint, besides: ConfigEntry | None
) -> bool:
    """Whether anybody uses a line, or has a device on it whose entry is disabled."""
    entries = hass.config_entries.async_entries(DOMAIN)
    others = (e.data for e in entries if e is not besides and CONF_DEVICE in e.data)
    for data in others:
        if await endpoint.leads_to(Endpoint.parse(data[CONF_DEVICE])):
            return True
    return await line_pool(hass).is_held(endpoint)


async def async_line_data(
    hass: HomeAssistant,
    typed: Mapping[str, Any],
    sharing: Collection[str],
    entry: ConfigEntry | None = None,
    special_schemes: Collection[str] = (),
) -> dict[str, Any]:
    """An entry's data with the port in its stable spelling, if the line can take it.

    `sharing` are the families that can share a line.
    """
    endpoint = Endpoint.parse(typed[CONF_DEVICE])
    if endpoint.scheme in {"hid", "can", "udp"}.difference(special_schemes):
        raise InputError("invalid_device")
    if endpoint.is_remote and endpoint.scheme not in special_schemes:
        raise InputError("logger_line_unfit")
    if endpoint.is_remote and not line_pool(hass).remote.find(endpoint):
        raise InputError("logger_unknown", imei=endpoint.host)
    device = endpoint.url
    if endpoint.is_path:
        device = await hass.async_add_executor_job(usb.get_serial_by_id, device)
    data = {**typed, CONF_DEVICE: device}
    use = line_use(data, data[CONF_FAMILY] in sharing)
    for other in await async_entries_on_line(hass, use.endpoint, entry):
        use.check_fits(line_use(other.data, other.data[CONF_FAMILY] in sharing))
    return data


CHECK_INTERVAL = 3.0
_CLEAR_AFTER = 60.0
_AFFECTED: HassKey[dict[tuple[str, str], set[object]]] = HassKey(f"{DOMAIN}_slow_lines")


class SlowLineCheck:
    """Times one device's rounds. A line has one repair, however many it affects."""

    def __init__(
        self, hass: HomeAssistant, station: Station, log: ExceptionLog
    ) -> None:
        self._station = station
        self._line = str(station.line.connection.endpoint)
        self._issues = Issues(hass, self._line, log)
        self._affected = hass.data.setdefault(_AFFECTED, {})
        self._round_is_due = math.inf
        self._too_full_at = -math.inf

    @contextmanager
    def round_within(self, seconds: float) -> Iterator[None]:
        """Time a round of polls that is useless if it takes longer than this."""
        self._round_is_due = loop_time() + seconds
        try:
            yield
            self._note_overrun()
        finally:
            self._round_is_due = math.inf

    def note_too_full(self) -> None:
        self._too_full_at = loop_time()

    async def async_check(self) -> None:
        self._note_overrun()
        since = loop_time() - _CLEAR_AFTER
        self._set("line_too_full", self._too_full_at > since)
        self._set("line_too_slow", self._station.too_late_at > since)

    def close(self) -> None:
        for key in ("line_too_full", "line_too_slow"):
            self._set(key, False)

    def _note_overrun(self) -> None:
        if loop_time() > self._round_is_due:
            self.note_too_full()

    def _set(self, key: str, is_affected: bool) -> None:
        others = self._affected.get((key, self._line), set())
        if is_affected and not others:
            facts = {
                "device": self._line,
                "seconds": f"{self._station.longest_delay:g}",
            }
            self._issues.create(key, facts=facts)
        elif not is_affected and others == {self}:
            self._issues.delete(key)
        if affected := others | {self} if is_affected else others - {self}:
            self._affected[key, self._line] = affected
        else:
            self._affected.pop((key, self._line), None)


# A pause is so many times the wait for a reply. At most, that is 3 % of the line.
_FIRST_FACTOR, _GROWTH, _LAST_FACTOR = 2, 3, 32
_LONGEST = 16.0
_ON_AN_IDLE_LINE = 1.0
# While an "off" is due, it has to follow the device's return within three seconds.
_URGENT_BESIDE_OTHERS = 1.8
_URGENT = 0.4
# The first tries may only have been unlucky, and a door may be standing unlocked.
_HASTY, _HASTY_TRIES = 0.1, 8


class Backoff:
    """Decides how long to leave a device alone. It grows beside busy neighbours."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._factor = _FIRST_FACTOR
        self._hasty_tries = 0
        self._replies_of_others = 0

    def reset(self) -> None:
        self._factor, self._hasty_tries = _FIRST_FACTOR, 0
        self._station.mute_limit = MUTE_LIMIT

    async def async_pause(self, error: FieldlinkError, *, is_urgent: bool) -> None:
        """Wait until the next try. A late reply shows that the device is there."""
        station = self._station
        before = self._replies_of_others
        self._replies_of_others = station.line.replies - station.replies
        line_is_busy = self._replies_of_others != before
        pause = _ON_AN_IDLE_LINE
        if isinstance(error, NoReplyError):
            # The next try is briefer than a last attempt, or one after a late reply.
            was_patient = (
                self._factor == _FIRST_FACTOR or station.delay > station.timeout / 2
            )
            pause = self._factor * (station.timeout if was_patient else error.waited)
            pause = min(pause, _LONGEST if line_is_busy else _ON_AN_IDLE_LINE)
            if line_is_busy:
                self._factor = min(self._factor * _GROWTH, _LAST_FACTOR)
            station.forget_delay()
        if is_urgent:
            pause = min(pause, _URGENT_BESIDE_OTHERS if line_is_busy else _URGENT)
            station.mute_limit = _URGENT
            if line_is_busy and self._hasty_tries < _HASTY_TRIES:
                self._hasty_tries += 1
                pause = min(pause, _HASTY)
        station.is_urgent = is_urgent
        station.heard_late.clear()
        await is_set_within(station.heard_late, pause)
        if is_urgent:
            station.line.connection.retry_now()


_FIRST_PAID_RETRY, _LAST_PAID_RETRY = 60.0, 3600.0
# A logger whose connection keeps breaking has its meters read no more often.
_BETWEEN_CALLS = 300.0


class RemoteBackoff(Backoff):
    """Waits for a logger's next call. Tries that cost traffic grow rare."""

    def __init__(self, station: Station, ports: RemotePorts) -> None:
        super().__init__(station)
        self._ports = ports
        self._pause = _FIRST_PAID_RETRY
        self._asked_at = -math.inf

    @override
    def reset(self) -> None:
        self._pause, self._asked_at = _FIRST_PAID_RETRY, loop_time()

    @override
    async def async_pause(self, error: FieldlinkError, *, is_urgent: bool) -> None:
        connection, ports = self._station.line.connection, self._ports
        if not isinstance(error, LinkError):
            await asyncio.sleep(self._pause)
            self._pause = min(2 * self._pause, _LAST_PAID_RETRY)
        elif is_away(error):
            await asyncio.sleep(max(0, self._asked_at + _BETWEEN_CALLS - loop_time()))
        # While the port cannot open a try costs nothing, and shows any new trouble.
        if isinstance(error, LinkError) and not (
            is_away(error) and ports.is_there(connection.endpoint)
        ):
            await ports.wait_for_change(connection.endpoint, _FIRST_PAID_RETRY)
        if ports.is_there(connection.endpoint):
            self._asked_at = loop_time()
        connection.retry_now()
