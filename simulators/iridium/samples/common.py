"""What the samples are built from."""

from collections.abc import Iterable
from typing import TypedDict

from ..controls import Lamp
from ..device import Device
from ..packets import Revision
from ..points import Channel
from ..values import Data, Range

NO_RANGE = Range()
ON_OFF = Range(0, 1, units=3)
PERCENT = Range(0, 100, 1, units=100)
BYTE = Range(0, 255, 1)
MILLISECONDS = Range(0, 60_000, 1, units=500)
CELSIUS = Range(-40, 85, 0.25, units=1201)


class Options(TypedDict, total=False):
    """What any sample can be given; the rest can be set on it afterwards."""

    revision: Revision
    hwid: str
    name: str
    pin: int
    turnaround: float
    vendor_firmware: bool


def make_device[D: Device](
    cls: type[D], address: int, model: str, options: Options
) -> D:
    """Build a device with no points, whose hardware id follows from its address."""
    hwid = model.encode().hex().upper()[:24].ljust(24, "0") + f"{address:08X}"
    settings: Options = {"hwid": hwid, "name": f"{model} {address}", **options}
    return cls(address, model=model, **settings)


def link_tags(device: Device, tag_ids: Iterable[int]) -> None:
    """Link tags to the variables from `256 * address + 1` on."""
    for number, tag_id in enumerate(tag_ids, 1):
        device.tags[tag_id].variable = 256 * device.address + number


def as_number(value: Data) -> int:
    """Return the value of a point that holds a whole number."""
    assert isinstance(value, int)
    return value


def fade_to(lamp: Lamp, fade_in: Channel, fade_out: Channel, level: Data) -> None:
    """Fade a lamp in the time that the channel for that direction holds."""
    duration = fade_in if as_number(level) > lamp.level else fade_out
    lamp.fade(as_number(level), as_number(duration.value) / 1000)
