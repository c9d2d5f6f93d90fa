"""A model of the Pulsar IoT radio receiver."""

from .frames import frame
from .receiver import Receiver
from .transmitter import Message, Transmitter

__all__ = ["Message", "Receiver", "Transmitter", "frame"]
