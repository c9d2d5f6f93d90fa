"""What each model has and lacks, in each revision of the protocol."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from .definitions import Definition, choice, flag, number, reading, text
from .events import EventCode
from .parameters import (
    COUNTER,
    INPUT_STATE,
    INPUT_TYPE,
    MASKED,
    TABLE,
    InputType,
    Model,
    Param,
    defaults,
)
from .parameters_1_12 import (
    EXTENDED,
    FURTHER_COUNTER,
    FURTHER_STATE,
    FURTHER_TYPE,
    TABLE_1_12,
)

type Revision = Literal["1.6", "1.12"]
type Input = int | str
"""1 to 6, or on an RTU800 also "IN1" to "IN6" and "S"."""
type InputMap = dict[Input, int]


def _inputs(*tables: Mapping[int, int] | Mapping[str, int]) -> InputMap:
    return {name: param for table in tables for name, param in table.items()}


@dataclass(frozen=True, kw_only=True)
class Variant:
    """One model with one modem and one revision."""

    table: dict[int, Definition]
    factory: dict[int, bytes]
    events: frozenset[int]
    masked: tuple[int, ...] = MASKED
    serial_port: bool = False
    pings: bool = False
    extended: bool = False
    """Whether it speaks data ids 10 to 14."""
    counters: InputMap = field(default_factory=lambda: _inputs(COUNTER))
    input_types: InputMap = field(default_factory=lambda: _inputs(INPUT_TYPE))
    input_states: InputMap = field(default_factory=lambda: _inputs(INPUT_STATE))


_SHARED = (*range(63), *range(64, 116), 125, *range(198, 209))
# Captured NB-IoT RTU102s send 131, which the specification lists for the RTU602.
_SHARED_NBIOT = (116, 117, 126, 131)
_SERIAL = (*range(118, 125), *range(132, 140))
_SHARED_EVENTS = (1, 2, 3, 4, 8, 10, 11, 12, 15, 16, 17)


@dataclass(frozen=True, kw_only=True)
class _Additions:
    """What a model has in revision 1.12 beyond the shared part."""

    firmware: str
    nbiot_firmware: str | None = None
    params: tuple[int, ...]
    nbiot_params: tuple[int, ...] = ()
    events: tuple[int, ...] = ()
    rows: dict[int, Definition]


_ADDITIONS: dict[Model, _Additions] = {
    # With these, its telemetry has the 71 or 73 parameters of the captures.
    "rtu102": _Additions(
        firmware="RTU02.01.0032",
        nbiot_firmware="RTU02.02.0041",
        params=(221, 222, 223, 224),
        rows={125: flag()},
    ),
    "rtu602": _Additions(
        firmware="RTU600.04.0034",
        params=(63, *_SERIAL, 128, 130, *range(150, 198), *range(210, 221)),
        nbiot_params=tuple(range(140, 149)),
        events=(13, 14, 19, 20, 22, 23, 24, 25, 26),
        rows={
            125: number(1, 0, 0, 2),
            128: reading(flag(1)),
            130: reading(Definition(128, b"RTU602")),
            201: reading(number(4, 3)),  # Guess: no list of profiles is given.
        },
    ),
    # The firmware column seldom names this model. Guess: it has the shared part, a
    # name and external power with its two events, but no outputs and no password.
    "rtu800": _Additions(
        firmware="RTU800.00.0001",
        params=(*_SERIAL, 128, 130, 209, 215, *EXTENDED),
        events=(13, 14, 22, 23),
        rows={
            # Guess: input S, a leak sensor that can count instead, is input 5.
            97: choice(InputType.LEAK, (0, 1, 2, 4, 5)),
            128: reading(flag(1)),
            130: reading(Definition(128, b"RTU800")),
            201: reading(number(4, 4)),
        },
    ),
}


def variant(model: Model, nbiot: bool, revision: Revision) -> Variant:
    """Describe a logger, or raise `ValueError` if there is none like it."""
    if revision == "1.12" and model in _ADDITIONS:
        return _variant_1_12(_ADDITIONS[model], nbiot)
    if revision == "1.6" and model != "rtu800":
        # That revision says little about models, so both get every row and event.
        return Variant(
            table=TABLE,
            factory=defaults(model, nbiot),
            events=frozenset(code for code in EventCode if code <= EventCode.THRESHOLD),
            serial_port=model == "rtu602",
        )
    raise ValueError(f"revision {revision} has no {model}")


def _variant_1_12(additions: _Additions, nbiot: bool) -> Variant:
    params = {*_SHARED, *additions.params}
    rows = TABLE_1_12 | additions.rows
    firmware = additions.firmware
    if nbiot:
        params |= {*_SHARED_NBIOT, *additions.nbiot_params}
        firmware = additions.nbiot_firmware or firmware
        rows[Param.OPERATOR] = reading(text(17, "25002"))
        rows[Param.BAND] = text(32)
    rows[Param.FIRMWARE] = reading(text(16, firmware))
    table = {param: rows[param] for param in sorted(params)}
    extended = EXTENDED.start in table
    further_types = FURTHER_TYPE | {"S": INPUT_TYPE[5]}
    further_states = FURTHER_STATE | {"S": INPUT_STATE[5]}
    return Variant(
        table=table,
        factory={param: row.default for param, row in table.items()},
        events=frozenset((*_SHARED_EVENTS, *additions.events)),
        masked=(*MASKED, Param.OUTPUTS),
        serial_port=Param.TRANSPARENT in table,
        pings=Param.TRANSPARENT in table,
        extended=extended,
        counters=_inputs(COUNTER, FURTHER_COUNTER if extended else {}),
        input_types=_inputs(INPUT_TYPE, further_types if extended else {}),
        input_states=_inputs(INPUT_STATE, further_states if extended else {}),
    )
