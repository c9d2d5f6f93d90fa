"""The logger's parameters: size, range, and what touching each of them risks."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, Flag, auto
from typing import Any

from ...links.errors import InputError
from .inputs import FURTHER_INPUTS, INPUT_S

FIRST_EXTENDED = 256
"""Numbers from here on take two bytes, which only an RTU800 understands."""
LONGEST_PULSE = 86400
NO_OUTPUT = 255
"""As the output that an input's thresholds drive."""


class Form(Enum):
    """How a value is written down."""

    NUMBER = auto()
    TEXT = auto()
    BYTES = auto()


class Trait(Flag):
    """What sets a parameter apart."""

    PLAIN = 0
    READ_ONLY = auto()
    SECRET = auto()
    RISKY = auto()
    """A write can strand or wipe the logger."""
    ACTION = auto()
    """A write does something, and sets nothing."""


@dataclass(frozen=True, slots=True)
class Parameter:
    """One row of the table."""

    number: int
    name: str
    size: int
    lowest: int = 0
    highest: int | None = None
    form: Form = Form.NUMBER
    traits: Trait = Trait.PLAIN
    group: str = ""
    """The name without its index, if each input, output or SIM card has one."""
    index: int = 0
    also: int | None = None
    """One more value that it takes, beyond its range."""

    def decode(self, raw: bytes) -> int | str:
        if self.form is Form.TEXT:
            return raw.partition(b"\0")[0].decode("ascii", "replace")
        if self.form is Form.BYTES or len(raw) != self.size:
            return raw.hex()
        return int.from_bytes(raw, "little", signed=self.lowest < 0)

    def encode(self, value: int | str | bytes) -> bytes:
        """The bytes to write. The value has to be of this parameter's form."""
        if isinstance(value, int):
            highest = 256**self.size - 1 if self.highest is None else self.highest
            if not (self.lowest <= value <= highest or value == self.also):
                facts = {"value": value, "lowest": self.lowest, "highest": highest}
                if self.also is not None:
                    raise InputError("rtu_out_of_range", **facts, also=self.also)
                raise InputError("whole_number_out_of_range", **facts)
            return value.to_bytes(self.size, "little", signed=self.lowest < 0)
        if isinstance(value, str):
            if len(value) > self.size or not (value.isascii() and value.isprintable()):
                raise InputError("rtu_bad_text", limit=self.size)
            return value.encode().ljust(self.size, b"\0")
        if not 0 < len(value) < 256 or self.size not in (0, len(value)):
            raise InputError("rtu_bad_size", size=self.size or "1-255")
        return value


_RO, _SECRET, _RISKY, _ACTION = Trait.READ_ONLY, Trait.SECRET, Trait.RISKY, Trait.ACTION
_TEXT, _BYTES = Form.TEXT, Form.BYTES


def _each(
    numbers: Iterable[int], name: str, *args: Any, first: int = 1, **kwargs: Any
) -> list[Parameter]:
    """The same parameter for each input, output or SIM card, counted from `first`."""
    return [
        replace(Parameter(n, f"{name}_{i}", *args, **kwargs), group=name, index=i)
        for i, n in enumerate(numbers, first)
    ]


def _further(start: int, name: str, *args: Any, **kwargs: Any) -> list[Parameter]:
    """The same parameter for each of IN1 to IN6."""
    numbers = range(start, start + len(FURTHER_INPUTS))
    return _each(numbers, name, *args, first=FURTHER_INPUTS[0], **kwargs)


_TABLE = (
    Parameter(0, "log_interval", 4, 60),
    Parameter(1, "clock", 4),
    Parameter(2, "counters", 16, form=_BYTES, traits=_RISKY),
    *_each((3, 70), "sim_pin", 4, form=_TEXT, traits=_SECRET | _RISKY),
    *_each((4, 71), "apn", 32, form=_TEXT, traits=_RISKY),
    *_each((5, 72), "apn_login", 32, form=_TEXT, traits=_RISKY),
    *_each((6, 73), "apn_password", 32, form=_TEXT, traits=_SECRET | _RISKY),
    Parameter(7, "server_address", 32, form=_TEXT, traits=_RISKY),
    Parameter(8, "server_port", 8, form=_TEXT, traits=_RISKY),
    Parameter(9, "iccid", 21, form=_TEXT, traits=_SECRET | _RO),
    Parameter(10, "key", 16, form=_TEXT, traits=_SECRET | _RO),
    Parameter(11, "imei", 16, form=_TEXT, traits=_RO),
    Parameter(12, "imsi", 16, form=_TEXT, traits=_SECRET | _RO),
    Parameter(13, "firmware", 16, form=_TEXT, traits=_RO),
    Parameter(14, "update_offset", 4, traits=_RO),
    Parameter(15, "update_missing", 4, traits=_RO),
    # Fieldlink does not update firmware.
    Parameter(16, "update_block", 0, form=_BYTES, traits=_RO),
    Parameter(17, "restart", 4, traits=_ACTION),
    *_each(range(18, 22), "counter", 4, traits=_RISKY),
    *_each((22, 23, 24, 25, 87, 88), "closed_resistance", 4, 0, 60000),
    *_each((26, 27, 28, 29, 89, 90), "open_resistance", 4, 0, 100000),
    *_each((30, 31, 32, 33, 91, 92), "state", 1, 0, 3, traits=_RO),
    Parameter(34, "factory_reset", 4, 0, 0, traits=_ACTION | _RISKY),
    Parameter(35, "active_sim", 1, 0, 1, traits=_RISKY),
    Parameter(36, "signal", 1, 0, 99, traits=_RO),
    Parameter(37, "operator", 17, form=_TEXT, traits=_RO),
    Parameter(38, "modem_seconds", 4, traits=_RO),
    Parameter(39, "battery_millivolts", 4, traits=_RO),
    Parameter(40, "modem_on", 1, 0, 1, traits=_RO),
    Parameter(41, "sim_state", 1, 0, 3, traits=_RO),
    Parameter(42, "registered", 1, 0, 1, traits=_RO),
    Parameter(43, "data_link_up", 1, 0, 1, traits=_RO),
    Parameter(44, "server_link_up", 1, 0, 1, traits=_RO),
    Parameter(45, "schedule_type", 1, 0, 3, traits=_RISKY),
    Parameter(46, "schedule_minute", 2, 0, 1440),
    Parameter(47, "schedule_days", 5, form=_BYTES, traits=_RISKY),
    Parameter(48, "time_zone", 1, -12, 14),
    Parameter(49, "daylight_saving", 1, 0, 1),
    Parameter(50, "telemetry_mask", 8, form=_BYTES, traits=_RISKY),
    Parameter(51, "learning", 1, 0, 1),
    Parameter(52, "processor_decidegrees", 4, -300, 2000, traits=_RO),
    Parameter(53, "request_archive", 8, form=_BYTES, traits=_ACTION),
    Parameter(54, "stop_archive", 1, 0, 0, traits=_ACTION),
    Parameter(55, "end_of_requests", 1, 0, 0, traits=_ACTION),
    Parameter(56, "test_mode", 1, 0, 1, traits=_RISKY),
    Parameter(57, "depassivation", 1, 0, 1),
    Parameter(58, "flash_state", 1, 0, 1),
    Parameter(59, "external_device_power", 1, 0, 1),
    Parameter(60, "deep_sleep", 1, 0, 1, traits=_ACTION | _RISKY),
    Parameter(61, "band", 32, form=_TEXT, traits=_RISKY),
    Parameter(62, "gprs_class", 1, 0, 2),
    Parameter(63, "shipping_mode", 1, 0, 1, traits=_ACTION | _RISKY),
    *_each(range(64, 68), "max_pulses_in_10_minutes", 4),
    Parameter(68, "monthly_attempts", 1, 1, 24),
    Parameter(69, "unsolicited_off", 1, 0, 1, traits=_RISKY),
    Parameter(74, "sms_reports", 1, 0, 1),
    Parameter(75, "sms_report_day", 1, 1, 31),
    Parameter(76, "sms_phone", 16, form=_TEXT),
    Parameter(77, "sms_report_days", 1, 0, 9),
    Parameter(78, "registration_seconds", 2, 60, 600),
    Parameter(79, "loaded_millivolts_before", 4, 0, 4000, traits=_RO),
    Parameter(80, "loaded_millivolts_after", 4, 0, 4000, traits=_RO),
    *_each((81, 84), "sim_watch", 1, 0, 1),
    *_each((82, 85), "sim_idle_days", 2, 10, 365),
    *_each((83, 86), "sim_idle_attempts", 2, 1, 10),
    *_each(range(93, 99), "input_type", 1, 0, 11),
    Parameter(99, "automatic_levels", 1, 0, 1),
    Parameter(100, "lock_password", 32, form=_TEXT, traits=_SECRET | _RISKY),
    Parameter(101, "lock", 32, form=_BYTES, traits=_SECRET | _RISKY),
    Parameter(102, "locked", 1, 0, 1, traits=_RO),
    *_each((103, 104), "sim_system_pin", 1, 0, 1, traits=_RISKY),
    Parameter(105, "reset_inputs", 1, 0, 0, traits=_ACTION | _RISKY),
    *_each(range(106, 110), "hour_meter_level", 1, 0, 1),
    Parameter(110, "battery_used_mah", 4, traits=_RO),
    Parameter(111, "reset_battery_used", 1, 0, 0, traits=_ACTION),
    Parameter(112, "erase_archive", 1, 0, 0, traits=_ACTION | _RISKY),
    Parameter(113, "modem_bridge", 4, 300, 115200, traits=_ACTION | _RISKY),
    Parameter(114, "brown_outs", 1, traits=_RO),
    Parameter(115, "resistances", 12, form=_BYTES, traits=_RO),
    *_each((116, 117), "nbiot_operator", 32, form=_TEXT, traits=_RISKY),
    Parameter(118, "serial_enabled", 1, 0, 2),
    Parameter(119, "serial_gather_ms", 2, 10),
    Parameter(120, "serial_packet_size", 2, 1, 1024),
    Parameter(121, "serial_baudrate", 4, 600, 115200),
    Parameter(122, "serial_parity", 1, 0, 2),
    Parameter(123, "serial_stop_bits", 1, 0, 3),
    Parameter(124, "serial_nine_bits", 1, 0, 1),
    Parameter(125, "sampling_rate", 1, 0, 3),
    Parameter(126, "network_status", 128, form=_TEXT, traits=_RO),
    Parameter(128, "external_power", 1, 0, 1, traits=_RO),
    Parameter(130, "device_name", 128, form=_TEXT, traits=_RO),
    Parameter(131, "nbiot_bands", 16, form=_BYTES, traits=_RISKY),
    Parameter(132, "serial_server_address", 32, form=_TEXT),
    Parameter(133, "serial_server_port", 8, form=_TEXT),
    Parameter(134, "serial_server_login_method", 1, 0, 3),
    Parameter(135, "serial_server_login", 32, form=_TEXT, traits=_SECRET),
    Parameter(136, "serial_server_state", 1, 0, 2, traits=_RO),
    Parameter(137, "serial_server_wait_seconds", 4, 1),
    Parameter(138, "serial_server_idle_seconds", 4, 1),
    Parameter(139, "serial_server_on_events", 1, 0, 1),
    *_each((140, 141), "networks", 1, 1, traits=_RISKY),
    *_each((142, 143), "m1_bands", 16, form=_BYTES, traits=_RISKY),
    *_each((144, 145), "nb1_bands", 16, form=_BYTES, traits=_RISKY),
    *_each((146, 147), "dns", 16, form=_TEXT, traits=_RISKY),
    Parameter(148, "network_type", 1, 0, 3, traits=_RO),
    Parameter(149, "factory_password", 16, form=_TEXT, traits=_SECRET | _RISKY),
    Parameter(150, "settings_password", 16, form=_TEXT, traits=_SECRET | _RISKY),
    Parameter(151, "enter_password", 16, form=_TEXT, traits=_SECRET),
    *_each(range(152, 156), "output_automatic", 1, 0, 1),
    *_each(range(156, 160), "threshold_watch", 1, 0, 1),
    *_each(range(160, 164), "threshold_high", 4),
    *_each(range(164, 168), "threshold_low", 4),
    *_each(range(168, 172), "threshold_output", 1, 0, 3, also=NO_OUTPUT),
    *_each(range(172, 176), "threshold_output_zones", 1, 0, 7),
    *_each(range(176, 180), "output", 1, 0, 1),
    Parameter(180, "base_value_seconds", 2, 1, 3600),
    *_each(range(181, 185), "largest_change", 4),
    *_each(range(185, 189), "output_seconds", 4),
    *_each(range(189, 193), "output_pulse", 4, 0, LONGEST_PULSE, traits=_ACTION),
    Parameter(193, "outputs", 1, 0, 15, traits=_RO),
    Parameter(194, "uplink", 1, 0, 1, traits=_RISKY),
    Parameter(195, "mqtt_quality", 1, 0, 2),
    Parameter(196, "mqtt_topic", 32, form=_TEXT),
    Parameter(197, "modem_log", 1, 0, 1),
    Parameter(198, "summer_shift_minutes", 2, 0, 1440),
    Parameter(199, "summer_start_second", 4, 0, 86400),
    Parameter(200, "summer_end_second", 4, 0, 86400),
    Parameter(201, "profile", 4, 1, traits=_RO),
    Parameter(202, "summer_start_month", 1, 1, 12),
    Parameter(203, "summer_start_week", 1, 1, 5),
    Parameter(204, "summer_start_weekday", 1, 0, 6),
    Parameter(205, "summer_end_month", 1, 1, 12),
    Parameter(206, "summer_end_week", 1, 1, 5),
    Parameter(207, "summer_end_weekday", 1, 0, 6),
    Parameter(208, "time_zone_minutes", 1, -59, 59),
    Parameter(209, "schedule_period", 1, 0, 4),
    Parameter(210, "battery_schedule", 1, 0, 1, traits=_RISKY),
    Parameter(211, "battery_schedule_type", 1, 0, 3, traits=_RISKY),
    Parameter(212, "battery_schedule_minute", 2, 0, 1440),
    Parameter(213, "battery_schedule_days", 5, form=_BYTES, traits=_RISKY),
    Parameter(214, "battery_schedule_period", 1, 0, 4),
    Parameter(215, "supplies_on_battery", 5, form=_BYTES),
    *_each(range(216, 220), "threshold_hysteresis", 4),
    Parameter(220, "current_sampling_on_battery", 1, 0, 3),
    *_further(256, "input_type", 1, 0, 8),
    *_further(262, "closed_resistance", 4, 0, 60000),
    *_further(268, "open_resistance", 4, 0, 100000),
    *_further(274, "hour_meter_level", 1, 0, 1),
    *_further(280, "state", 1, 0, 3, traits=_RO),
    *_further(286, "max_pulses_in_10_minutes", 4),
    *_each((292,), "counter", 4, first=INPUT_S, traits=_RISKY),
    *_further(293, "counter", 4, traits=_RISKY),
    Parameter(299, "further_resistances", 12, form=_BYTES, traits=_RO),
)
BY_NAME = {row.name: row for row in _TABLE}
_BY_NUMBER = {row.number: row for row in _TABLE}


def by_number(number: int) -> Parameter:
    """A parameter of newer firmware is raw bytes of any size, and may do anything."""
    known = _BY_NUMBER.get(number)
    return known or Parameter(number, str(number), 0, form=_BYTES, traits=_RISKY)
