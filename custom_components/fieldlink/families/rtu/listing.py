"""What is typed to add a logger, in a form or in a list of meters."""

from collections.abc import Callable, Mapping
from contextlib import AsyncExitStack
from ipaddress import ip_address
import re
from typing import Any, ClassVar, override

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_PORT

from ...base.entry.settings import EntryValues
from ...base.runtime.parsing import parse_key, reading_field, without_separators
from ...const import CONF_FAMILY, CONF_KEY
from ...links.errors import FieldlinkError, InputError
from ...meters import Listing, Meter
from ...protocols.rtu.inputs import ALL_MEASURING_INPUTS, InputType, input_label
from .call.ports import hold_port
from .settings import CONF_IMEI, CONF_LISTEN_ADDRESS
from .state.meters import input_meter

USUAL_PORT, LAST_PORT = 10102, 65535
_ALL_ADDRESSES = "0.0.0.0"
_KEY_SIZE = 16


def title_of(imei: str) -> str:
    """What a logger's entry is called at first."""
    return f"RTU {imei}"


def parse_imei(text: str) -> str:
    """An IMEI's digits."""
    imei = re.sub(r"(?i)^imei|/", "", without_separators(text))
    if not re.fullmatch(r"[0-9]{15}", imei):
        raise InputError("rtu_bad_imei")
    return imei


def has_check_digit(imei: str) -> bool:
    """Luhn's test."""
    digits = (int(digit) * (1 + place % 2) for place, digit in enumerate(imei))
    return sum(sum(divmod(number, 10)) for number in digits) % 10 == 0


def parse_logger_key(text: str) -> str:
    """A key, in hex."""
    return parse_key(text, _KEY_SIZE).hex()


def parse_listen_address(text: str) -> str:
    """An IP address. None stands for all of this machine's."""
    text = text.strip().strip("[]").lower()
    aliases = dict.fromkeys(("", "all", "все"), _ALL_ADDRESSES)
    try:
        return str(ip_address((aliases | {"localhost": "127.0.0.1"}).get(text, text)))
    except ValueError:
        raise InputError("invalid_listen_address") from None


def measuring_inputs(entry: EntryValues) -> list[Meter]:
    """Each input as a counter: the model's, or any model's until the first call."""
    model = logger.model if (logger := _running(entry)) else None
    numbers = model.measuring_inputs if model else ALL_MEASURING_INPUTS
    return [input_meter(entry, number, InputType.COUNTER) for number in numbers]


def require_counter(entry: EntryValues, meter: Meter) -> None:
    """Raise if it is known that an input counts no pulses."""
    if not _counts_pulses(entry, meter):
        raise InputError("rtu_input_not_a_counter", number=meter.input_name)


def _counts_pulses(entry: EntryValues, meter: Meter) -> bool:
    return not (logger := _running(entry)) or logger.counts_pulses(meter.number)


def _running(entry: EntryValues) -> Any:
    is_loaded = (
        isinstance(entry, ConfigEntry) and entry.state is ConfigEntryState.LOADED
    )
    return getattr(entry, "runtime_data", None) if is_loaded else None


def _parse_port(text: str) -> int:
    if not (re.fullmatch("[0-9]{1,5}", text) and 0 < int(text) <= LAST_PORT):
        limits = {"lowest": 1, "highest": LAST_PORT}
        raise InputError("whole_number_out_of_range", value=text[:40], **limits)
    return int(text)


class LoggerListing(Listing):
    """Loggers in a list of meters. They are asleep, so none is asked anything."""

    family = "rtu"
    identity = CONF_IMEI
    parsers: ClassVar[Mapping[str, Callable[[str], Any]]] = {
        CONF_IMEI: parse_imei,
        CONF_KEY: parse_logger_key,
        CONF_PORT: _parse_port,
        CONF_LISTEN_ADDRESS: parse_listen_address,
    }

    @override
    def title(self, identity: str) -> str:
        return title_of(identity)

    @override
    def cells(self, entry: EntryValues) -> dict[str, str | int]:
        names = CONF_IMEI, CONF_PORT, CONF_LISTEN_ADDRESS
        return {name: entry.data[name] for name in names}

    @override
    async def async_data(
        self, typed: Mapping[str, Any], entry: ConfigEntry | None, held: AsyncExitStack
    ) -> dict[str, Any]:
        usual = {CONF_PORT: USUAL_PORT, CONF_LISTEN_ADDRESS: _ALL_ADDRESSES}
        known = entry.data if entry else {CONF_FAMILY: self.family, **usual}
        data = {**known, **typed}
        if CONF_KEY not in data:
            with reading_field(CONF_KEY):
                raise InputError("rtu_key_missing")
        if not entry or any(data[name] != known[name] for name in usual):
            port = hold_port(self.hass, data[CONF_LISTEN_ADDRESS], data[CONF_PORT])
            try:
                await held.enter_async_context(port)
            except FieldlinkError as err:
                err.field = (
                    CONF_PORT if err.key == "port_taken" else CONF_LISTEN_ADDRESS
                )
                raise
        return data

    @override
    def inputs(self, entry: EntryValues) -> dict[str, Meter]:
        meters = measuring_inputs(entry)
        return {m.input_name: m for m in meters if _counts_pulses(entry, m)}

    @override
    def find(self, entry: EntryValues, typed: str) -> Meter:
        meters = measuring_inputs(entry)
        for meter in meters:
            if typed.upper() in (str(meter.number), input_label(meter.number or 0)):
                require_counter(entry, meter)
                return meter
        names = ", ".join(meter.input_name for meter in meters)
        raise InputError("meter_no_such_input", inputs=names)

    @override
    def doubt(self, data: Mapping[str, Any]) -> FieldlinkError | None:
        is_sound = has_check_digit(data[CONF_IMEI])
        return None if is_sound else InputError("rtu_imei_looks_wrong")
