"""Finds out what a wired meter is, for a form or for a list of meters."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from contextlib import AsyncExitStack
from typing import Any, ClassVar, NamedTuple, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS, CONF_DEVICE, CONF_MODEL
from homeassistant.core import HomeAssistant

from ...base.entry.lines import (
    async_entries_on_line,
    async_line_data,
    line_pool,
    line_use,
)
from ...base.entry.settings import EntryValues
from ...base.runtime.parsing import reading_field
from ...base.runtime.text import translated
from ...const import CONF_BAUDRATE, CONF_FAMILY
from ...links.endpoint import Endpoint
from ...links.errors import FieldlinkError, InputError, LinkError, NoReplyError
from ...links.station import Station
from ...meters import Listing, Meter
from ...protocols.pulsar.device import REPLY_TIMEOUT
from ...protocols.pulsar.framing import BROADCAST, USUAL_BAUDRATE, parse_address
from ...protocols.pulsar.meter_client import MeterClient
from ...protocols.pulsar.meter_models import MODELS, NAMED, TYPE_IDS
from .settings import CONF_CHANNELS, CONF_TYPE_ID, fitting_models
from .totals import meters_of

TIMEOUT = 0.5
_ANY_CHANNEL = sorted({n for model in NAMED.values() for n in model.all_channels})
# Each silent meter holds its line for seconds.
_SILENT_ON_A_DEAD_LINE = 3


class Identity(NamedTuple):
    """What a meter says of itself."""

    type_id: int | None
    widths: dict[int, int]
    """The size of each channel's value."""

    @property
    def models(self) -> list[str]:
        """The one that its type stands for, or else all that fit, the best first."""
        known = TYPE_IDS.get(self.type_id or 0)
        return fitting_models(self.widths, [known] if known else NAMED)

    def data(self, model: str) -> dict[str, Any]:
        """Its part of the entry's data."""
        channels = sorted(self.widths.keys() & MODELS[model].all_channels)
        return {CONF_TYPE_ID: self.type_id, CONF_MODEL: model, CONF_CHANNELS: channels}


def title_of(address: str) -> str:
    """What a meter's entry is called at first."""
    return f"Pulsar {address}"


async def async_identity(client: MeterClient) -> Identity:
    """Ask a meter what it is. Only reads."""
    await client.ping(REPLY_TIMEOUT)
    if not await client.is_wired_meter():
        raise InputError("pulsar_meter_not_a_meter")
    type_id = await client.get_type_id()
    model = TYPE_IDS.get(type_id or 0)
    channels = MODELS[model].all_channels if model else _ANY_CHANNEL
    return Identity(type_id, await client.get_widths(channels))


def model_doubt(hass: HomeAssistant, data: Mapping[str, Any]) -> FieldlinkError | None:
    """What to tell the user of a model that was chosen without them."""
    if data[CONF_TYPE_ID] in TYPE_IDS:
        return None
    model = translated(hass, f"selector.wired_model.options.{data[CONF_MODEL]}")
    return InputError("pulsar_meter_model_guessed", model=model)


def _parse_address(text: str) -> str:
    if (address := parse_address(text)) == BROADCAST:
        raise InputError("pulsar_invalid_address")
    return address


class WiredListing(Listing):
    """Wired meters in a list. A new one has to answer, as only it knows its model."""

    family = "pulsar_meter"
    identity = CONF_ADDRESS
    asks_device = True
    parsers: ClassVar[Mapping[str, Callable[[str], Any]]] = {
        CONF_ADDRESS: _parse_address,
        CONF_DEVICE: lambda text: Endpoint.parse(text).url,
    }

    def __init__(self, hass: HomeAssistant, sharing: Collection[str]) -> None:
        super().__init__(hass, sharing)
        self._lines: dict[str, dict[str, Any]] = {}
        self._dead: dict[str, FieldlinkError] = {}
        self._silent = Counter[str]()
        self._answering: set[str] = set()

    @override
    def title(self, identity: str) -> str:
        return title_of(identity)

    @override
    def cells(self, entry: EntryValues) -> dict[str, str | int]:
        device = str(Endpoint.parse(entry.data[CONF_DEVICE]))
        return {CONF_DEVICE: device, CONF_ADDRESS: entry.data[CONF_ADDRESS]}

    @override
    async def async_data(
        self, typed: Mapping[str, Any], entry: ConfigEntry | None, held: AsyncExitStack
    ) -> dict[str, Any]:
        device = typed.get(CONF_DEVICE)
        if entry and (
            not device
            or await Endpoint.parse(device).leads_to(
                line_use(entry.data, True).endpoint
            )
        ):
            return dict(entry.data)
        with reading_field(CONF_DEVICE):
            if not device:
                raise InputError("invalid_device")
            if device in self._dead:
                raise self._dead[device]
        try:
            data = await self._async_line(device) | {CONF_ADDRESS: typed[CONF_ADDRESS]}
            found = await self._async_ask(data, held)
        except FieldlinkError as err:
            self._note_failure(device, err)
            raise
        self._answering.add(device)
        return {**entry.data, **data} if entry else data | found.data(found.models[0])

    @override
    def inputs(self, entry: EntryValues) -> dict[str, Meter]:
        meters = meters_of(self.hass, entry).items()
        return {str(meter.number or channel): meter for channel, meter in meters}

    @override
    def find(self, entry: EntryValues, typed: str) -> Meter:
        inputs = self.inputs(entry)
        channels = {str(n): m for n, m in meters_of(self.hass, entry).items()}
        if meter := inputs.get(typed) or channels.get(typed):
            return meter
        own = [m for m in inputs.values() if not (m.quantity or m.may_be_unused)]
        if len(own) == 1 and not typed:
            return own[0]
        names = (f"{n} ({m.label})" if m.label else n for n, m in inputs.items())
        raise InputError("meter_no_such_input", inputs=", ".join(names))

    @override
    def doubt(self, data: Mapping[str, Any]) -> FieldlinkError | None:
        return model_doubt(self.hass, data)

    async def _async_line(self, device: str) -> dict[str, Any]:
        """The line's part of the entry's data, with the speed of its other devices."""
        if device not in self._lines:
            others = await async_entries_on_line(
                self.hass, Endpoint.parse(device), None
            )
            speed = others[0].data[CONF_BAUDRATE] if others else USUAL_BAUDRATE
            typed = {
                CONF_FAMILY: self.family,
                CONF_DEVICE: device,
                CONF_BAUDRATE: speed,
            }
            self._lines[device] = await async_line_data(
                self.hass, typed, self.sharing, None, ("rtu",)
            )
        return self._lines[device]

    async def _async_ask(
        self, data: Mapping[str, Any], held: AsyncExitStack
    ) -> Identity:
        line = await held.enter_async_context(
            line_pool(self.hass).hold(line_use(data, True))
        )
        station = Station(line, TIMEOUT, self.family, data[CONF_ADDRESS])

        async def ask() -> Identity:
            station.start_over()
            return await async_identity(MeterClient(station, data[CONF_ADDRESS]))

        return await line.connection.first_contact(ask)

    def _note_failure(self, device: str, error: FieldlinkError) -> None:
        """Spare the other meters of a line the wait, if it is the line that fails."""
        is_of_line = isinstance(error, LinkError) or device not in self._lines
        error.field = CONF_DEVICE if is_of_line else CONF_ADDRESS
        self._silent[device] += isinstance(error, NoReplyError)
        if device in self._answering:
            return
        if is_of_line:
            self._dead[device] = error
        elif self._silent[device] >= _SILENT_ON_A_DEAD_LINE:
            self._dead[device] = InputError("pulsar_meter_line_silent")
