"""Says at which of a form's fields an error is shown."""

from collections.abc import Collection, Mapping
from typing import Any

_BANNER = "base"

# The fields that can be at fault, and their errors. Any other error, such as a
# device that does not answer, could have several causes and stays a banner.
_ERRORS_BY_FIELDS = {
    "device": (
        "invalid_device port_missing cannot_open line_not_shareable hid_ambiguous "
        "hid_bootloader can_interface_unknown can_needs_host"
    ),
    "baudrate": "line_speed_conflict can_bitrate",
    "address": "pulsar_address_needed pulsar_invalid_address",
    "port local_port": "port_taken",
    "listen_address": "invalid_listen_address listen_address_conflict cannot_listen",
    "imei": "rtu_bad_imei",
    "key secret": "invalid_key iridium_wrong_key",
    "cipher": "iridium_key_without_cipher",
    "framing": "iridium_wrong_framing",
    "pin": "iridium_bad_pin",
    "warm_kelvin": "iridium_kelvin_order",
    "radio_tags": "umka200_bad_dev_eui",
    "transmitters": "pulsar_followed_elsewhere",
    "value settings_password": "rtu_bad_pin rtu_bad_text",
    "confirm": "rtu_needs_confirmation",
    "name": "invalid_name name_taken",
    "readers": "door_needs_reader",
    "output": "output_taken not_a_door_output",
    "exit_button": "not_an_exit_button",
    "cards": "invalid_card card_taken card_ambiguous too_many_cards",
    "doors": "not_a_door",
    "schedule": "schedule_was_deleted",
    "end valid_until": "range_backwards",
    "change_from": "meter_past_with_date",
    "hours_3": "meter_zones_overlap",
    "dial": "meter_dial_too_low",
}
FIELDS_BY_ERROR = {
    error: fields.split()
    for fields, errors in _ERRORS_BY_FIELDS.items()
    for error in errors.split()
}


def field_at_fault(
    error: str, fields: Collection[Any], typed: Mapping[str, Any]
) -> str:
    """The field's name, or that of the banner if no single field can be named."""
    suspects = [name for name in FIELDS_BY_ERROR.get(error, ()) if name in fields]
    if len(suspects) > 1:
        suspects = [name for name in suspects if typed.get(name) not in (None, "")]
    return suspects[0] if len(suspects) == 1 else _BANNER
