"""What a device does about each message."""

from collections.abc import Callable
from dataclasses import dataclass

from .cursor import text, u16, u32
from .device import SAVE_TIME, Device
from .messages import ErrorCode, Fields, Message, MessageType, RefusedError
from .packets import Packet
from .points import Channel, Tag
from .records import LinkChange, Write
from .replies import (
    channel_description,
    flags_of,
    info,
    listing,
    search,
    tag_description,
)
from .streams import Streams, is_firmware_write
from .values import Value, ValueType

type Bodies = list[bytes]

ON_REQUEST = 2


@dataclass(frozen=True)
class Request:
    """A well-formed request, and the bytes that a reply's body may take."""

    packet: Packet
    fields: Fields
    room: int


class Firmware:
    """Turns requests into reply bodies. All that it holds is lost with the power."""

    def __init__(self, device: Device) -> None:
        self.streams = Streams(device)
        self._device = device
        self._unfinished: dict[tuple[int, int, int], tuple[int | None, Value]] = {}
        self._handlers: dict[int, Callable[[Request], Bodies]] = {
            MessageType.PING: lambda _: [b""],
            MessageType.SEARCH: self._search,
            MessageType.INFO: self._info,
            MessageType.SET_ADDRESS: self._set_address,
            MessageType.SMART_API: self._smart_api,
            MessageType.BLINK: self._blink,
            MessageType.GET_VARIABLE: self._get_variable,
            MessageType.LIST_TAGS: self._list,
            MessageType.LINK_TAG: self._link_tag,
            MessageType.DESCRIBE_TAG: self._describe_tag,
            MessageType.SET_TAG: self._set_tag,
            MessageType.GET_TAG: self._get_tag,
            MessageType.LIST_CHANNELS: self._list,
            MessageType.SET_CHANNEL: self._set_channel,
            MessageType.LINK_CHANNEL: self._link_channel,
            MessageType.DESCRIBE_CHANNEL: self._describe_channel,
            MessageType.GET_CHANNEL: self._get_channel,
            MessageType.OPEN_STREAM: self._open_stream,
            MessageType.STREAM_BLOCK: self._stream_block,
            MessageType.CLOSE_STREAM: self._close_stream,
        }

    def start(self) -> None:
        """Do what follows the announcement after a reset."""
        self._device.on_start()

    def understands(self, message: Message) -> bool:
        """Tell whether the message's version is old enough to be looked at."""
        if self._device.revision in "AB" and message.type == MessageType.CLOSE_STREAM:
            return message.version == 0
        return message.version <= 1

    def answer(self, packet: Packet, room: int) -> Bodies:
        """Return the parts of the reply, if any, or raise `RefusedError`."""
        kind = packet.message.type
        if kind in self._device.refusals:
            raise RefusedError(self._device.refusals[kind])
        if kind not in self._handlers:
            raise RefusedError(ErrorCode.UNSUPPORTED)
        if kind == MessageType.BLINK and self._device.revision in "AB":
            return []
        if packet.fields is None:
            raise RefusedError(ErrorCode.MALFORMED)
        return self._handlers[kind](Request(packet, packet.fields, room))

    def follow(self, packet: Packet) -> None:
        """Give a variable's new value to the channels linked to it, with no PIN."""
        if not packet.fields or not (variable := packet.fields["variable"]):
            return
        if value := self._whole(packet, variable, packet.fields["value"]):
            for channel in self._device.channels.values():
                if variable in channel.variables:
                    self._device.apply(channel, value)

    def _whole(self, packet: Packet, target: int, value: Value) -> Value | None:
        """Collect the parts of a value, and return it with the last."""
        message = packet.message
        key = (packet.header.source, message.type, target)
        if (begun := self._unfinished.pop(key, None)) and begun[0] == message.tid:
            value = begun[1].join(value)
        if message.end:
            return value
        self._unfinished[key] = (message.tid, value)
        return None

    def _tag(self, request: Request) -> Tag:
        if tag := self._device.tags.get(request.fields["id"]):
            return tag
        raise RefusedError(ErrorCode.NO_TAG)

    def _channel(self, request: Request) -> Channel:
        if channel := self._device.channels.get(request.fields["id"]):
            return channel
        raise RefusedError(ErrorCode.NO_CHANNEL)

    def _require_own_hwid(self, request: Request) -> None:
        if request.fields.get("hwid", self._device.hwid) != self._device.hwid:
            raise RefusedError(ErrorCode.UNKNOWN)

    def _search(self, request: Request) -> Bodies:
        device = self._device
        bits = device.group if device.revision == "A" else flags_of(device)
        if not request.fields["mask"] & bits:
            return []
        device.omits_tid = False
        return [search(device, ON_REQUEST)]

    def _info(self, request: Request) -> Bodies:
        if self._device.revision in "CD":
            self._require_own_hwid(request)
        return [info(self._device)]

    def _set_address(self, request: Request) -> Bodies:
        if request.fields["hwid"] != self._device.hwid:
            return []
        self._device.check_pin(request.fields["pin"])
        self._device.address = request.fields["address"]
        return [b""]

    def _smart_api(self, request: Request) -> Bodies:
        return _in_parts(b"", Value(ValueType.BYTES, self._device.smart_api), request)

    def _blink(self, request: Request) -> Bodies:
        self._require_own_hwid(request)
        self._device.blinks.append(request.fields["milliseconds"])
        return [b""]

    def _get_variable(self, request: Request) -> Bodies:
        variable = request.fields["variable"]
        for tag in self._device.tags.values():
            if variable and tag.variable == variable and tag.owner:
                return _in_parts(u16(variable), tag.typed, request)
        return []

    def _list(self, request: Request) -> Bodies:
        device = self._device
        tags = request.packet.message.type == MessageType.LIST_TAGS
        points = [*device.tags.values()] if tags else [*device.channels.values()]
        return listing(device, points, request.fields, request.room)

    def _link_tag(self, request: Request) -> Bodies:
        tag = self._tag(request)
        self._device.check_pin(request.fields["pin"])
        link = request.fields["variable"], request.fields["owner"]
        self._save_link(changed=link != (tag.variable, tag.owner))
        tag.variable, tag.owner = link
        linked = (tag.variable,) if tag.variable else ()
        self._device.link_changes.append(LinkChange("tag", tag.id, linked))
        return [b""]

    def _link_channel(self, request: Request) -> Bodies:
        channel = self._channel(request)
        self._device.check_pin(request.fields["pin"])
        if not channel.max_variables:
            raise RefusedError(ErrorCode.UNKNOWN)
        wanted = [variable for variable in request.fields["variables"] if variable]
        del wanted[channel.max_variables :]
        self._save_link(changed=wanted != channel.variables)
        channel.variables = wanted
        change = LinkChange("channel", channel.id, tuple(channel.variables))
        self._device.link_changes.append(change)
        return [b""]

    def _save_link(self, *, changed: bool) -> None:
        if changed and self._device.vendor_firmware:
            self._device.save_settings()

    def _describe_tag(self, request: Request) -> Bodies:
        return [tag_description(self._device, self._tag(request))]

    def _describe_channel(self, request: Request) -> Bodies:
        return [channel_description(self._device, self._channel(request))]

    def _set_tag(self, request: Request) -> Bodies:
        tag = self._tag(request)
        if value := self._whole(request.packet, tag.id, request.fields["value"]):
            self._device.tag_writes.append(Write(tag.id, *value))
            if value.type is tag.type:
                self._device.set_tag(tag.id, value.data)
        return [b""]

    def _set_channel(self, request: Request) -> Bodies:
        channel = self._channel(request)
        if channel.write_pin:
            self._device.check_pin(request.fields["pin"])
        if value := self._whole(request.packet, channel.id, request.fields["value"]):
            self._device.channel_writes.append(Write(channel.id, *value))
            self._device.apply(channel, value)
        return [] if self._device.revision == "A" else [b""]

    def _get_tag(self, request: Request) -> Bodies:
        if self._device.stuck:
            return []
        tag = self._tag(request)
        return _in_parts(u32(tag.id), tag.typed, request)

    def _get_channel(self, request: Request) -> Bodies:
        if self._device.stuck:
            return []
        channel = self._channel(request)
        if channel.read_pin:
            self._device.check_pin(request.fields["pin"])
        return _in_parts(u32(channel.id), channel.typed, request)

    def _open_stream(self, request: Request) -> Bodies:
        device, name, mode = (
            self._device,
            request.fields["name"],
            request.fields["mode"],
        )
        if not device.vendor_firmware:
            return [self.streams.open(name, mode, request.fields["pin"])]
        if not is_firmware_write(name, mode):
            return [text(name) + bytes([mode, 0])]
        # The bootloader will answer, from what is saved here.
        device.flash.saved_open = request.packet
        device.stall(SAVE_TIME)
        device.later(0, device.restart_into_bootloader)
        return []

    def _stream_block(self, request: Request) -> Bodies:
        self._require_streams()
        fields = request.fields
        return [self.streams.write(fields["stream"], fields["block"], fields["data"])]

    def _close_stream(self, request: Request) -> Bodies:
        self._require_streams()
        return [self.streams.close(request.fields["stream"])]

    def _require_streams(self) -> None:
        if self._device.vendor_firmware:
            raise RefusedError(ErrorCode.UNSUPPORTED)


def _in_parts(head: bytes, value: Value, request: Request) -> Bodies:
    return [head + part.encode() for part in value.cut(request.room - len(head))]
