"""Port paths and URLs: reading them as people type them, and comparing them."""

import asyncio
from contextlib import suppress
from dataclasses import dataclass
import os
import re
import socket
from typing import NamedTuple, Self
from urllib.parse import parse_qsl, urlsplit

from .errors import InputError

MAX_LENGTH = 1000
_LOOKUP_TIMEOUT = 2.0
_HOST_AND_PORT = re.compile(r"(\[[0-9a-fA-F:.]+\]|[\w.-]+)\s*:\s*\d+/?")
_HID_IDS = re.compile(r"(?i)(?:0x)?([0-9a-f]{1,4}):(?:0x)?([0-9a-f]{1,4})(/.*|)")
_SCHEME_ALIASES = {"tcp": "socket"}
# Schemes whose address is a host and a port, and the transport that carries them.
_TRANSPORTS = {"socket": "tcp", "rfc2217": "tcp", "udp": "udp"}
_CAN_ON_A_SERIAL_PORT = ("robotell", "seeedstudio", "serial", "slcan")


class CanAddress(NamedTuple):
    """The parts of `can://interface/channel?name=value`."""

    interface: str
    channel: str
    arguments: dict[str, str | float | bool]


@dataclass(frozen=True, slots=True)
class Endpoint:
    """Where a link leads, in the one spelling that is stored."""

    url: str
    scheme: str = ""
    host: str = ""
    port: int = 0
    local_port: int = 0
    """For UDP. It is a field of its own in the entry."""

    @classmethod
    def parse(cls, text: str) -> Self:
        text = text.strip()
        if not text or len(text) > MAX_LENGTH or not text.isprintable():
            raise InputError("invalid_device")
        if _HOST_AND_PORT.fullmatch(text):
            text = "socket://" + text.replace(" ", "")
        scheme, is_url, rest = text.partition("://")
        scheme = _SCHEME_ALIASES.get(scheme.lower(), scheme.lower())
        if not is_url or scheme == "device":
            path = rest if is_url else text
            if not path.startswith("/"):
                raise InputError("invalid_device")
            return cls(os.path.normpath(path))
        if scheme == "hid":
            return cls._parse_hid(rest)
        if scheme == "rtu":
            return cls._parse_logger(rest)
        if scheme == "can":
            interface, _, channel = rest.partition("/")
            endpoint = cls(f"can://{interface.lower()}/{channel}", scheme)
            if not (interface and endpoint.can_address.channel.strip("/")):
                raise InputError("invalid_device")
            return endpoint
        if scheme not in _TRANSPORTS:
            return cls(f"{scheme}://{rest}", scheme)
        return cls._parse_host_and_port(scheme, text)

    @classmethod
    def _parse_hid(cls, text: str) -> Self:
        if not (ids := _HID_IDS.fullmatch(text)):
            raise InputError("invalid_device")
        vendor, product = int(ids[1], 16), int(ids[2], 16)
        return cls(f"hid://{vendor:04X}:{product:04X}{ids[3]}".rstrip("/"), "hid")

    @classmethod
    def _parse_logger(cls, text: str) -> Self:
        if not re.fullmatch(r"[0-9]{15}", imei := re.sub(r"[\s/.-]", "", text)):
            raise InputError("invalid_device")
        return cls(f"rtu://{imei}", "rtu", imei)

    @classmethod
    def _parse_host_and_port(cls, scheme: str, text: str) -> Self:
        try:
            parts = urlsplit(text)
            host, port = parts.hostname, parts.port
            (host or "").encode("idna")
        except ValueError as err:
            raise InputError("invalid_device") from err
        if not host or not port or " " in host:
            raise InputError("invalid_device")
        authority = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
        query = f"?{parts.query}" if parts.query else ""
        return cls(f"{scheme}://{authority}{query}", scheme, host, port)

    @property
    def is_path(self) -> bool:
        return not self.scheme

    @property
    def is_remote(self) -> bool:
        """Whether it is the serial port of the logger whose IMEI is the host."""
        return self.scheme == "rtu"

    @property
    def can_address(self) -> CanAddress:
        address, _, query = self.url.removeprefix("can://").partition("?")
        interface, _, channel = address.partition("/")
        if interface in _CAN_ON_A_SERIAL_PORT:
            channel = "/" + channel.lstrip("/")
        try:
            pairs = parse_qsl(query, strict_parsing=True)
        except ValueError:
            raise InputError("invalid_device") from None
        arguments = {name.strip(): _typed(value.strip()) for name, value in pairs}
        return CanAddress(interface, channel, arguments)

    @property
    def _serial_path(self) -> str | None:
        if self.scheme == "can" and self.can_address.interface in _CAN_ON_A_SERIAL_PORT:
            return self.can_address.channel.partition("@")[0]
        return self.url if self.is_path else None

    @property
    def sets_speed(self) -> bool:
        """Whether our baud rate reaches the wire. A raw gateway keeps its own."""
        return self.scheme not in ("socket", "udp", "hid", "can", "rtu")

    def __str__(self) -> str:
        """The URL without the credentials that its user part and query can hold."""
        if self.is_path:
            return self.url
        return re.sub(r"//.*@", "//", self.url.partition("?")[0])

    async def leads_to(self, other: Endpoint) -> bool:
        """Whether both name one port, as links and host names resolve just now."""
        if self.url == other.url:
            return True
        if self.scheme == other.scheme == "hid":
            # Ids without a serial number stand for every device that has them.
            return self.url.startswith(f"{other.url}/") or other.url.startswith(
                f"{self.url}/"
            )
        if (ours := self._serial_path) and (theirs := other._serial_path):
            loop = asyncio.get_running_loop()
            return await loop.run_in_executor(None, _same_file, ours, theirs)
        if not self.port or self.port != other.port:
            return False
        if _TRANSPORTS[self.scheme] != _TRANSPORTS[other.scheme]:
            return False
        return bool(await _addresses(self.host) & await _addresses(other.host))


def _typed(value: str) -> str | float | bool:
    if re.fullmatch(r"-?[0-9]+", value):
        return int(value)
    if re.fullmatch(r"-?[0-9]*\.[0-9]+", value):
        return float(value)
    return {"true": True, "false": False}.get(value.lower(), value)


def _same_file(first: str, second: str) -> bool:
    return os.path.realpath(first) == os.path.realpath(second)


async def _addresses(host: str) -> set[str]:
    with suppress(OSError):
        async with asyncio.timeout(_LOOKUP_TIMEOUT):
            found = await asyncio.get_running_loop().getaddrinfo(
                host, None, type=socket.SOCK_STREAM
            )
            return {host, *(str(info[4][0]) for info in found)}
    return {host}
