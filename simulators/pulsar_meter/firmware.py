"""What differs between generations of firmware."""

from dataclasses import dataclass

NO_DATA_F0 = bytes.fromhex("f0ffffff")
NO_DATA_F1 = bytes.fromhex("f1ffffff")
NO_DATA_FF = bytes.fromhex("ffffffff")


@dataclass(frozen=True, kw_only=True)
class Firmware:
    """A generation of firmware. Make other mixtures with `dataclasses.replace`.

    Each habit is documented, but which of them go together is a guess.
    """

    version: int
    identity_parameters: bool  # 0 is the type and 1 the address, not summer time.
    answers_broadcast: bool
    answers_search: bool
    answers_type_query: bool
    error_codes: bool  # Otherwise every error is code 0, with id 0000.
    zero_code_size: int = 2
    rounds_start: bool
    no_data: bytes  # Before installation, or beyond the archive's depth.
    not_recorded: bytes = NO_DATA_F0  # During an outage.


OLD = Firmware(
    version=42,
    identity_parameters=False,
    answers_broadcast=False,
    answers_search=True,
    answers_type_query=True,
    error_codes=False,
    rounds_start=False,
    no_data=NO_DATA_F1,
)
OLD_WITH_CODES = Firmware(
    version=102,
    identity_parameters=False,
    answers_broadcast=True,
    answers_search=True,
    answers_type_query=True,
    error_codes=True,
    rounds_start=True,
    no_data=NO_DATA_F1,
)
NEW = Firmware(
    version=210,
    identity_parameters=True,
    answers_broadcast=True,
    answers_search=False,
    answers_type_query=False,
    error_codes=True,
    rounds_start=True,
    no_data=NO_DATA_F0,
)
