"""Series of messages from a radio meter, and their delivery to a receiver."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta

from .radio_meter import RadioMeter, Telegram
from .receiver import Receiver

_HOUR = timedelta(hours=1)


def readings(
    meter: RadioMeter, start: datetime, count: int, every: timedelta = _HOUR
) -> list[Telegram]:
    """Make messages of ordinary use. A meter's channels take turns."""
    return [
        meter.reading(start + index * every, channel=index % meter.channels)
        for index in range(count)
    ]


def with_service_messages(
    meter: RadioMeter,
    start: datetime,
    totals: Iterable[float],
    decoys: Mapping[int, Sequence[float | None]],
    every: timedelta = _HOUR,
    *,
    same_length: bool = False,
) -> list[Telegram]:
    """Make a message for each total, with service messages between them.

    `decoys` gives, by the index of a total, the service messages that follow it.
    """
    telegrams = []
    for index, litres in enumerate(totals):
        at = start + index * every
        telegrams.append(meter.reading(at, litres))
        following = decoys.get(index, ())
        for decoy in following:
            at += every / (len(following) + 1)
            telegrams.append(meter.service(at, decoy, same_length=same_length))
    return telegrams


def one_channel_per_message(
    meter: RadioMeter,
    start: datetime,
    totals: Iterable[Sequence[float]],
    every: timedelta = _HOUR,
) -> list[Telegram]:
    """Make a message for each channel in turn, from rows of one total a channel."""
    turns = (turn for row in totals for turn in enumerate(row))
    return [
        meter.reading(start + index * every, litres, channel)
        for index, (channel, litres) in enumerate(turns)
    ]


def deliver(receiver: Receiver, address: int, telegrams: Iterable[Telegram]) -> None:
    """Store messages in a receiver, as if heard from one transmitter at their times."""
    for telegram in telegrams:
        receiver.hear(address, telegram.body, telegram.at)
