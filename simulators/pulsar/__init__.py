"""A model of the Pulsar IoT radio receiver, and of the meters that it hears."""

from .frames import frame
from .mbus_layouts import TotalField
from .radio_meter import RadioMeter, Telegram
from .receiver import Receiver
from .traffic import deliver, one_channel_per_message, readings, with_service_messages
from .transmitter import Message, Transmitter

__all__ = [
    "Message",
    "RadioMeter",
    "Receiver",
    "Telegram",
    "TotalField",
    "Transmitter",
    "deliver",
    "frame",
    "one_channel_per_message",
    "readings",
    "with_service_messages",
]
