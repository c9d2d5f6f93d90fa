"""A reader's forms: check the typed address or scan the line, and the options."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar, override

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_ADDRESS, UnitOfTime
from probatio import Optional, Required

from ...base.forms.fields import (
    PASSWORD,
    choice,
    number_box,
    pick,
    speed_choice,
    with_defaults,
)
from ...base.forms.flow import (
    FlowSteps,
    OptionSteps,
    Result,
    Step,
    UserInput,
    show_form,
)
from ...base.forms.speeds import Ask, async_ask_at_other_speeds
from ...base.runtime.errors import Attempt
from ...const import CONF_BAUDRATE, CONF_FAMILY
from ...links.causes import SILENCE, Cause
from ...links.errors import FieldlinkError, NoReplyError, RefusedError
from ...links.station import LONGEST_DELAY, Station
from ...protocols.umka200 import models, native
from ...protocols.umka200.client import Umka200Client
from .settings import CONF_TAG_PASSWORD, Umka200Settings, parse_dev_eui

CONF_SCAN = "scan"
_FIELDS: dict[Any, Any] = {
    Required(CONF_BAUDRATE, default="19200"): speed_choice(models.BAUDRATES),
    Required(CONF_ADDRESS, default=1): number_box(0, 255),
    Optional(CONF_SCAN, default=False): bool,
}
_SPEEDS_BY_LIKELIHOOD = (19200, 115200, 9600)
_ADDRESSES = range(1, 256)
_CHECK_TIMEOUT = 1.0
_SCAN_TIMEOUT = 0.1
# How long a scan keeps the line at least, before its other users have their turn.
_SCAN_TURN = 0.5


@dataclass(frozen=True, slots=True)
class _Reader:
    data: dict[str, Any]
    identity: str | None
    latency: float
    firmware: str

    @property
    def title(self) -> str:
        return f"UMKa200 {self.identity or f'#{self.data[CONF_ADDRESS]}'}"


class Umka200Flow(FlowSteps):
    """The steps that add a reader, or move an entry to another."""

    family = "umka200"
    _typed: dict[str, Any]
    _reader: _Reader
    _warnings: list[str]
    _scan: asyncio.Task[list[_Reader]]

    @override
    async def async_start(self, user_input: UserInput = None) -> Result:
        with Attempt() as attempt:
            if user_input is not None:
                self._typed = user_input
                data = await self.async_line_data(user_input)
                if data.pop(CONF_SCAN, False):
                    self._scan = self.hass.async_create_task(
                        self._async_scan(data), eager_start=False
                    )
                    return await self.async_step_scan()
                if data[CONF_ADDRESS] in await self._async_addresses_in_use(data):
                    return self.flow.async_abort(reason="already_configured")
                found = self._async_at_any_speed(data, _CHECK_TIMEOUT, _async_identify)
                return await self._async_add(await found)
        return await self.async_line_form(_FIELDS, user_input, attempt.error)

    async def async_step_scan(self, user_input: UserInput = None) -> Result:
        return self.progress("umka200_scan", self._scan, "umka200_found")

    async def async_step_found(self, user_input: UserInput = None) -> Result:
        try:
            readers = {str(r.data[CONF_ADDRESS]): r for r in self._scan.result()}
        except FieldlinkError as err:
            return await self.async_line_form(_FIELDS, self._typed, err)
        if user_input is not None:
            return await self._async_add(readers[user_input[CONF_ADDRESS]])
        labels = {address: f"{address}: {r.title}" for address, r in readers.items()}
        field = Required(CONF_ADDRESS, default=next(iter(readers)))
        return show_form(self.flow, "umka200_found", {field: pick(labels)})

    async def async_step_warning(self, user_input: UserInput = None) -> Result:
        """Show each warning in turn, and then add the reader all the same."""
        reader, options = self._reader, {}
        if self._warnings:
            address = str(reader.data[CONF_ADDRESS])
            facts = {"address": address, "firmware": reader.firmware}
            return show_form(self.flow, self._warnings.pop(0), {}, None, None, **facts)
        if 2 * reader.latency > Umka200Settings.reply_timeout:
            options["reply_timeout"] = min(round(3 * reader.latency, 2), LONGEST_DELAY)
        return await self.async_finish(
            reader.identity, reader.title, reader.data, options
        )

    steps: ClassVar[Mapping[str, Step]] = {
        "umka200_scan": async_step_scan,
        "umka200_found": async_step_found,
        "umka200_lls_address": async_step_warning,
        "umka200_old_firmware": async_step_warning,
    }

    async def _async_add(self, reader: _Reader) -> Result:
        version = tuple(map(int, reader.firmware.split(".")))
        warnings = {
            "umka200_lls_address": reader.data[CONF_ADDRESS] in models.LLS_PREFIXES,
            "umka200_old_firmware": version < models.OLDEST_FIRMWARE,
        }
        self._reader = reader
        self._warnings = [step for step, applies in warnings.items() if applies]
        return await self.async_step_warning()

    async def _async_addresses_in_use(self, data: dict[str, Any]) -> set[int]:
        return {
            entry.data[CONF_ADDRESS]
            for entry in await self.async_neighbours(data)
            if entry.data[CONF_FAMILY] == self.family
        }

    async def _async_at_any_speed[T](
        self, data: dict[str, Any], timeout: float, ask: Ask[T]
    ) -> T:
        """Ask at the typed speed, and then at the others if it may be the speed."""
        async with self.own_line_released(data):
            try:
                return await self.async_try_line(data, timeout, partial(ask, data))
            except NoReplyError as err:
                speeds, cause = _SPEEDS_BY_LIKELIHOOD, Cause(err.key)
                found = await async_ask_at_other_speeds(
                    self, data, speeds, cause=cause, timeout=timeout, ask=ask
                )
                if found is None:
                    raise
                return found

    async def _async_scan(self, data: dict[str, Any]) -> list[_Reader]:
        scan = partial(
            self._async_scan_at, in_use=await self._async_addresses_in_use(data)
        )
        try:
            return await self._async_at_any_speed(data, _SCAN_TIMEOUT, scan)
        except NoReplyError as err:
            raise (
                FieldlinkError("nothing_found") if err.key == SILENCE else err
            ) from None

    async def _async_scan_at(
        self, data: dict[str, Any], station: Station, in_use: set[int]
    ) -> list[_Reader]:
        readers: dict[str | int, _Reader] = {}
        answered, cause = await self._async_ping_all(station, in_use)
        for address in sorted(answered):
            with suppress(NoReplyError):
                reader = await _async_identify(
                    data | {CONF_ADDRESS: address},
                    Station(station.line, _CHECK_TIMEOUT, self.family, address),
                )
                # Over USB one reader may answer at every address.
                readers.setdefault(reader.identity or address, reader)
        if not readers:
            raise cause.error(_SCAN_TIMEOUT)
        return list(readers.values())

    async def _async_ping_all(
        self, station: Station, in_use: set[int]
    ) -> tuple[set[int], Cause]:
        """The addresses that answer, in time or late, and what else was heard."""
        now, answered = self.hass.loop.time, set[int]()
        # The first come again at the end, as a gateway may be deaf after a connect.
        waiting = [a for a in (*_ADDRESSES, *_ADDRESSES[:10]) if a not in in_use]
        total, causes = len(waiting), {Cause()}

        async def ping() -> None:
            found = partial(answered.add, address := waiting.pop(0))
            if await Umka200Client(station, address).is_there(on_late=found):
                found()
            causes.add(station.cause)

        while waiting:
            self.flow.async_update_progress(1 - len(waiting) / total)
            with station.one_turn():
                began = now()
                await ping()
                # Beside slow neighbours, a turn is longer in step with theirs.
                ends = now() + max(_SCAN_TURN, (now() - began) / 2)
                while waiting and now() < ends:
                    await ping()
        await asyncio.sleep(_CHECK_TIMEOUT)
        return answered, max(causes, key=lambda cause: cause.weight)


async def _async_identify(data: dict[str, Any], station: Station) -> _Reader:
    client = Umka200Client(station, data[CONF_ADDRESS])
    versions = await client.poll(native.GET_VERSIONS, attempts=2)
    identity = None
    with suppress(NoReplyError, RefusedError):
        identity = (await client.poll(native.GET_IDENTITY, attempts=3)).unique
    return _Reader(data, identity, station.slowest, versions.firmware.version)


class Umka200OptionsFlow(OptionSteps[Umka200Settings]):
    """A reader's options, in one form."""

    settings_type = Umka200Settings

    async def async_step_umka200(self, user_input: UserInput = None) -> Result:
        with Attempt() as attempt:
            if user_input is not None:
                tags = sorted(set(map(parse_dev_eui, user_input["radio_tags"])))
                changes = user_input | {"radio_tags": tags}
                return self.save(changes, clearable=[CONF_TAG_PASSWORD])
        values = user_input or self.config_entry.options
        return show_form(self, "umka200", self._fields(), values, attempt.error)

    async_step_init = async_step_umka200

    def _fields(self) -> dict[Any, Any]:
        tags = {dev_eui: dev_eui for dev_eui in self.settings.radio_tags}
        if self.config_entry.state is ConfigEntryState.LOADED:
            heard = self.config_entry.runtime_data.radio_tags.heard
            tags |= {eui: f"{eui} ({beacon.rssi} dBm)" for eui, beacon in heard.items()}
        fields = {
            "technologies": choice(models.Technology, "technology", multiple=True),
            "hold_off": number_box(0.3, 60, 0.1, UnitOfTime.SECONDS),
            "register_unknown": bool,
            "radio_tags": pick(tags, multiple=True, typed=True),
            "away_after": number_box(5, 86400, unit=UnitOfTime.SECONDS),
            "reply_timeout": number_box(0.05, 3, 0.01, UnitOfTime.SECONDS),
        }
        return with_defaults(fields, vars(self.settings)) | {
            Optional(CONF_TAG_PASSWORD): PASSWORD
        }
