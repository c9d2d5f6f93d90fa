"""A stand-in for Linux hidraw: a device tree, and sockets in place of its nodes."""

import asyncio
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
import errno
from functools import partial
import itertools
import os
from pathlib import Path
import select
import shutil
import socket
from typing import ClassVar, Protocol

from .timeline import Timeline
from .wire import Reply

REPORT_SIZE = 64

_READ_SIZE = 4096
_ERASE = 0x04


class HidDevice(Protocol):
    """Anything that can be plugged into a tree, which sets `push` meanwhile."""

    push: Callable[[bytes], None] | None

    def receive_report(self, report: bytes) -> Iterable[Reply]:
        """Answer one report, given without its number; each reply is one report."""


@dataclass(eq=False)
class Bootloader:
    """Microchip's HID bootloader, to which the terminal's "read clock" is "erase"."""

    VID: ClassVar[int] = 0x04D8
    PID: ClassVar[int] = 0x003C

    received: list[bytes] = field(default_factory=list)
    erased: bool = False
    push: Callable[[bytes], None] | None = None

    def receive_report(self, report: bytes) -> list[Reply]:
        """Note the report, and say nothing."""
        self.received.append(report)
        self.erased |= report[0] == _ERASE
        return []


class _Node:
    """One plugged device. As on hidraw, every open handle gets every report."""

    def __init__(
        self, device: HidDevice, path: Path, on_bad_report: Callable[[bytes], None]
    ) -> None:
        self.device = device
        self.path = path
        self.handles: dict[socket.socket, asyncio.AbstractEventLoop] = {}
        self._on_bad_report = on_bad_report
        self._timeline = Timeline()

    def open(self) -> int:
        loop = asyncio.get_running_loop()
        ours, hosts = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        ours.setblocking(False)
        hosts.setblocking(False)
        self.handles[ours] = loop
        loop.add_reader(ours, self._read, ours)
        return hosts.detach()

    def close(self) -> None:
        self._timeline.clear()
        for handle in tuple(self.handles):
            self._drop(handle)

    def send(self, data: bytes, delay: float = 0.0) -> None:
        deadline = asyncio.get_running_loop().time() + delay
        self._timeline.at(deadline, partial(self._write, data))

    def _write(self, data: bytes) -> None:
        for handle in self.handles:
            with suppress(OSError):
                handle.send(data.ljust(REPORT_SIZE, b"\0"))

    def _read(self, handle: socket.socket) -> None:
        try:
            report = handle.recv(_READ_SIZE)
        except BlockingIOError, ConnectionResetError:
            # A reset comes first, ahead of what the host wrote before it closed.
            return
        if not report and _hung_up(handle):
            self._drop(handle)
        elif len(report) != REPORT_SIZE + 1 or report[0] != 0:
            self._on_bad_report(report)
        else:
            for reply in self.device.receive_report(report[1:]):
                self.send(reply.data, reply.turnaround)

    def _drop(self, handle: socket.socket) -> None:
        self.handles.pop(handle).remove_reader(handle)
        handle.close()


class HidTree:
    """The hidraw parts of /sys and /dev, under another root.

    After an unplug the host reads end-of-file or ECONNRESET and its writes fail
    with EPIPE, where real hidraw gives EIO and ENODEV.
    """

    def __init__(self, root: Path) -> None:
        """Build a tree with nothing plugged in."""
        self.root = root
        self.denied = False
        self.opened: list[Path] = []
        self.bad_reports: list[bytes] = []
        self._class = root / "sys/class/hidraw"
        self._class.mkdir(parents=True, exist_ok=True)
        (root / "dev").mkdir(exist_ok=True)
        self._nodes: list[_Node] = []
        self._numbers = itertools.count()

    @property
    def connections(self) -> int:
        """Count the handles that hosts hold open."""
        handles = (handle for node in self._nodes for handle in node.handles)
        return sum(not _hung_up(handle) for handle in handles)

    def plug(
        self, device: HidDevice, vid: int, pid: int, serial: str = "", name: str = ""
    ) -> Path:
        """Add a device under a number never used before, and return its node."""
        if any(node.device is device for node in self._nodes):
            raise ValueError("The device is already plugged in")
        number = next(self._numbers)
        path = self.root / f"dev/hidraw{number}"
        folder = self._class / path.name / "device"
        folder.mkdir(parents=True)
        (folder / "uevent").write_text(
            "DRIVER=hid-generic\n"
            f"HID_ID=0003:{vid:08X}:{pid:08X}\n"
            f"HID_NAME={name or f'HID {vid:04x}:{pid:04x}'}\n"
            f"HID_PHYS=usb-0000:00:14.0-{number + 1}/input0\n"
            f"HID_UNIQ={serial}\n"
            f"MODALIAS=hid:b0003g0001v{vid:08X}p{pid:08X}\n",
            encoding="utf-8",
        )
        path.touch()
        node = _Node(device, path, self.bad_reports.append)
        self._nodes.append(node)
        device.push = node.send
        return path

    def unplug(self, device: HidDevice) -> None:
        """Remove a device and hang up on its hosts; the device keeps running."""
        node = next((node for node in self._nodes if node.device is device), None)
        if node is None:
            raise ValueError("The device is not plugged in")
        self._nodes.remove(node)
        device.push = None
        node.close()
        node.path.unlink()
        shutil.rmtree(self._class / node.path.name)

    def open(self, path: str | os.PathLike[str], flags: int = 0) -> int:
        """Act as `os.open`, on the loop. Whatever the flags, the fd does not block."""
        node = next((node for node in self._nodes if node.path == Path(path)), None)
        if node is None or self.denied:
            code = errno.EACCES if node else errno.ENOENT
            raise OSError(code, os.strerror(code), os.fspath(path))
        self.opened.append(node.path)
        return node.open()

    def close(self) -> None:
        """Unplug everything."""
        for node in tuple(self._nodes):
            self.unplug(node.device)


def _hung_up(handle: socket.socket) -> bool:
    """Tell a closed peer from an empty write, which `recv` reports alike."""
    poller = select.poll()
    poller.register(handle, select.POLLHUP)
    return bool(poller.poll(0))
