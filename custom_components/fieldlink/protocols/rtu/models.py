"""What each model of logger has."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...links.errors import InputError
from .inputs import ALL_MEASURING_INPUTS, MEASURING_INPUTS


@dataclass(frozen=True, slots=True)
class Model:
    """One model, which is known by how the name of its firmware begins."""

    name: str
    firmware: tuple[str, ...]
    measuring_inputs: tuple[int, ...] = tuple(MEASURING_INPUTS)
    has_serial_port: bool = False
    has_outputs: bool = False


RTU102 = Model("RTU102", ("RTU02.", "BAT01."))
RTU602 = Model("RTU602", ("RTU6",), has_serial_port=True, has_outputs=True)
RTU800 = Model("RTU800", ("RTU8",), ALL_MEASURING_INPUTS, has_serial_port=True)


def require_model(model: Model | None, needed: Model) -> None:
    """Raise if the logger is known to be another model than the one that is needed."""
    if model is not None and model is not needed:
        raise InputError("rtu_other_model", model=model.name, needed=needed.name)


def has_feature(firmware: str, since: Mapping[str, str]) -> bool:
    """Whether a firmware has what came to the RTU602 with these releases, by branch.

    Earlier branches lack it. Later ones, and other models, are taken to have it.
    """
    model, branch, release, *_ = (*firmware.split("."), "", "")
    if model != "RTU600" or not branch.isdecimal():
        return True
    return release >= since[branch] if branch in since else branch > max(since)


def model_of(firmware: str) -> Model | None:
    """The model that runs this firmware, if it is a known one."""
    models = (RTU102, RTU602, RTU800)
    return next((m for m in models if firmware.startswith(m.firmware)), None)
