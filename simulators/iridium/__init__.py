"""A model of an iRidium (Bus77) bus, with the quirks of the vendor's code."""

from ..faults import Corrupt, Delay, Disconnect, Lose, LoseRequest, Noise, Replace
from .appliances import Blinds, Thermostat
from .bus import STRANGER, IridiumBus
from .controls import ButtonPanel, Dimmer
from .device import Device, LinkChange, Write
from .dimming import ExampleDimmer
from .flash import Block, Flash, firmware_image
from .gateway import GatewayCounts
from .losses import Broadcast, BroadcastLoss
from .messages import ErrorCode, Message, MessageType
from .packets import Header, Packet, Revision
from .points import Api, Channel, Tag
from .records import Record
from .relays import RelayModule, Switching
from .values import Range, Time, Value, ValueType

__all__ = [
    "STRANGER",
    "Api",
    "Blinds",
    "Block",
    "Broadcast",
    "BroadcastLoss",
    "ButtonPanel",
    "Channel",
    "Corrupt",
    "Delay",
    "Device",
    "Dimmer",
    "Disconnect",
    "ErrorCode",
    "ExampleDimmer",
    "Flash",
    "GatewayCounts",
    "Header",
    "IridiumBus",
    "LinkChange",
    "Lose",
    "LoseRequest",
    "Message",
    "MessageType",
    "Noise",
    "Packet",
    "Range",
    "Record",
    "RelayModule",
    "Replace",
    "Revision",
    "Switching",
    "Tag",
    "Thermostat",
    "Time",
    "Value",
    "ValueType",
    "Write",
    "firmware_image",
]
