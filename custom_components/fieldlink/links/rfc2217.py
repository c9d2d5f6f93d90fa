"""A serial port behind a Telnet gateway that takes its settings by RFC 2217.

serialx's client waits for an answer to SET-MODEMSTATE-MASK, which neither ser2net 4.3
nor pyserial's server gives. This one asks only for the speed and 8N1.
"""

import asyncio
from collections.abc import Callable
import math
import re
from typing import cast, override

from .endpoint import Endpoint
from .errors import LinkError

_IAC = b"\xff"
_WILL, _WONT, _DO, _DONT = range(0xFB, 0xFF)
_BINARY, _SUPPRESS_GO_AHEAD, _COM_PORT = 0, 3, 44
_SET_BAUDRATE, _SET_DATASIZE, _SET_PARITY, _SET_STOPSIZE, _SET_CONTROL = range(1, 6)
_BAUDRATE_SET = bytes((_COM_PORT, 100 + _SET_BAUDRATE))
_REQUESTS = ((_WILL, _BINARY), (_DO, _BINARY), (_WILL, _COM_PORT))
# For what a server offers or asks: our yes, and our no.
_ANSWERS = {_WILL: (_DO, _DONT), _DO: (_WILL, _WONT)}
_TOKEN = re.compile(
    rb"(?P<data>[^\xff]+)|\xff(?:(?P<escaped>\xff)|(?P<option>[\xfb-\xfe].)"
    rb"|\xfa(?P<setting>(?:[^\xff]|\xff\xff)*+)\xff[^\xff]|[^\xfa-\xff])",
    re.DOTALL,
)
_GREETING = re.compile(rb"(?:\xff[\xfb-\xfe][\x00-\x31]){2}")
_LONGEST_COMMAND = 1024
_NEGOTIATION_TIME = 3.0
# A gateway may name the speed that its divider comes to.
_SPEED_TOLERANCE = 0.02


def is_telnet_greeting(data: bytes) -> bool:
    """Whether a connection's first bytes are those of a Telnet server."""
    return _GREETING.match(data) is not None


def _setting(code: int, value: bytes) -> bytes:
    body = bytes((_COM_PORT, code)) + value.replace(_IAC, _IAC * 2)
    return b"\xff\xfa" + body + b"\xff\xf0"


class Rfc2217Port(asyncio.Protocol):
    """Carries serial bytes in a Telnet stream."""

    _transport: asyncio.Transport

    def __init__(
        self,
        baudrate: int,
        on_data: Callable[[bytes], None],
        on_lost: Callable[[], None],
    ) -> None:
        loop = asyncio.get_running_loop()
        self.outcome: asyncio.Future[str | None] = loop.create_future()
        """None once the port is set up, or the key of what went wrong."""
        self.kept_speed = self._baudrate = baudrate
        self._on_data = on_data
        self._on_lost = on_lost
        self._closed: asyncio.Future[None] = loop.create_future()
        self._is_open = False
        self._answered = set(_REQUESTS)
        self._has_sent_settings = False
        self._unfinished = b""

    @override
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._transport.write(b"".join(_IAC + bytes(pair) for pair in _REQUESTS))

    @override
    def data_received(self, data: bytes) -> None:
        data, at, serial = self._unfinished + data, 0, b""
        while token := _TOKEN.match(data, at):
            at = token.end()
            if token["option"]:
                self._negotiate(*token["option"])
            elif (token["setting"] or b"").startswith(_BAUDRATE_SET):
                self._check_speed(token["setting"].removeprefix(_BAUDRATE_SET))
            elif self._is_open:
                serial += token["data"] or token["escaped"] or b""
        self._unfinished = data[at:] if len(data) - at < _LONGEST_COMMAND else b""
        if serial:
            self._on_data(serial)

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        self._closed.set_result(None)
        self._settle("gateway_busy")
        if self._is_open:
            self._is_open = False
            self._on_lost()

    def write(self, data: bytes) -> None:
        self._transport.write(data.replace(_IAC, _IAC * 2))

    async def close(self) -> None:
        self._is_open = False
        self.outcome.cancel()
        self._transport.abort()
        await asyncio.wait([self._closed])

    def _negotiate(self, verb: int, option: int) -> None:
        if (verb, option) == (_DONT, _COM_PORT):
            self._settle("gateway_lacks_rfc2217")
        elif (verb, option) == (_DO, _COM_PORT) and not self._has_sent_settings:
            self._has_sent_settings = True
            # The speed goes last, so that its confirmation covers the rest.
            self._transport.write(
                _setting(_SET_DATASIZE, b"\x08")
                + _setting(_SET_PARITY, b"\x01")
                + _setting(_SET_STOPSIZE, b"\x01")
                + _setting(_SET_CONTROL, b"\x01")
                + _setting(_SET_BAUDRATE, self._baudrate.to_bytes(4))
            )
        elif verb in _ANSWERS:
            is_wanted = option in (_BINARY, _SUPPRESS_GO_AHEAD, _COM_PORT)
            answer = (_ANSWERS[verb][not is_wanted], option)
            # Each is answered once, or both sides would confirm each other for ever.
            if answer not in self._answered:
                self._answered.add(answer)
                self._transport.write(_IAC + bytes(answer))

    def _check_speed(self, answer: bytes) -> None:
        """The gateway answers with the speed that it has now. Zero says nothing."""
        self.kept_speed = (
            int.from_bytes(answer.replace(_IAC * 2, _IAC)) or self._baudrate
        )
        # Another speed is not yet a refusal, as a greeting may tell the old one.
        if math.isclose(self.kept_speed, self._baudrate, rel_tol=_SPEED_TOLERANCE):
            self._settle(None)

    def _settle(self, error: str | None) -> None:
        if not self.outcome.done():
            self._is_open = error is None
            self.outcome.set_result(error)


async def open_rfc2217(
    endpoint: Endpoint,
    baudrate: int,
    on_data: Callable[[bytes], None],
    on_lost: Callable[[], None],
) -> Rfc2217Port:
    """Connect, and return once the gateway has confirmed the speed."""
    _, port = await asyncio.get_running_loop().create_connection(
        lambda: Rfc2217Port(baudrate, on_data, on_lost), endpoint.host, endpoint.port
    )
    try:
        await asyncio.wait([port.outcome], timeout=_NEGOTIATION_TIME)
        is_kept = port.kept_speed != baudrate
        unsettled = "gateway_keeps_speed" if is_kept else "gateway_lacks_rfc2217"
        if error := port.outcome.result() if port.outcome.done() else unsettled:
            raise LinkError(
                error, device=endpoint, asked=baudrate, kept=port.kept_speed
            )
    except BaseException:
        await port.close()
        raise
    return port
