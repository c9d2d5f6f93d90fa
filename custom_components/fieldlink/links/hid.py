"""USB HID devices through Linux's hidraw, with 64-byte reports."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
import errno
import os
from pathlib import Path

from .endpoint import Endpoint
from .errors import LinkError

ROOT = Path("/")
REPORT_SIZE = 64
# Microchip's bootloader has the terminal's header, and takes "read clock" as "erase".
BOOTLOADER = "hid://04D8:003C"


@dataclass(frozen=True, slots=True)
class HidDevice:
    """A node's number changes with every replug, so it is found anew by its ids."""

    node: Path
    ids: str
    serial: str
    name: str

    @property
    def url(self) -> str:
        return f"{self.ids}/{self.serial}" if self.serial else self.ids


def list_devices() -> list[HidDevice]:
    """What is plugged in. This reads files, so it blocks."""
    devices = []
    for folder in sorted((ROOT / "sys/class/hidraw").glob("hidraw*")):
        with suppress(OSError, KeyError, ValueError):
            lines = (folder / "device/uevent").read_text(errors="replace").splitlines()
            facts = {
                key: value for key, _, value in (line.partition("=") for line in lines)
            }
            _, vendor, product = (int(part, 16) for part in facts["HID_ID"].split(":"))
            devices.append(
                HidDevice(
                    ROOT / "dev" / folder.name,
                    f"hid://{vendor:04X}:{product:04X}",
                    facts.get("HID_UNIQ", "").strip(),
                    facts.get("HID_NAME", ""),
                )
            )
    return devices


def open_node(node: Path) -> int:
    """A non-blocking descriptor."""
    return os.open(node, os.O_RDWR | os.O_NONBLOCK | os.O_CLOEXEC)


def _write_and_close(descriptor: int, report: bytes) -> None:
    try:
        os.write(descriptor, report)
    finally:
        os.close(descriptor)


class HidPort:
    """An open HID device. Each write is one report."""

    def __init__(
        self,
        descriptor: int,
        on_data: Callable[[bytes], None],
        on_lost: Callable[[], None],
    ) -> None:
        self._descriptor: int | None = descriptor
        self._unsent = b""
        self._writing: asyncio.Task[None] | None = None
        self._on_data = on_data
        self._on_lost = on_lost
        self._loop = asyncio.get_running_loop()
        self._loop.add_reader(descriptor, self._read, descriptor)

    def write(self, data: bytes) -> None:
        # The first byte is the report number, which this device does not use.
        self._unsent = b"\0" + data.ljust(REPORT_SIZE, b"\0")
        if self._writing is None or self._writing.done():
            self._writing = self._loop.create_task(self._write())

    async def _write(self) -> None:
        """A hidraw write waits for the transfer, for seconds if the firmware hangs."""
        while self._unsent and self._descriptor is not None:
            report, self._unsent = self._unsent, b""
            try:
                await self._loop.run_in_executor(
                    None, _write_and_close, os.dup(self._descriptor), report
                )
            except OSError:
                self._lose()

    async def close(self) -> None:
        self._release()
        if self._writing is not None:
            await self._writing

    def _read(self, descriptor: int) -> None:
        try:
            report = os.read(descriptor, REPORT_SIZE)
        except BlockingIOError:
            return
        except OSError:
            report = b""
        if report:
            self._on_data(report)
        else:
            self._lose()

    def _lose(self) -> None:
        if self._descriptor is not None:
            self._release()
            self._on_lost()

    def _release(self) -> None:
        if (descriptor := self._descriptor) is not None:
            self._descriptor = None
            self._loop.remove_reader(descriptor)
            os.close(descriptor)


async def open_hid(
    endpoint: Endpoint, on_data: Callable[[bytes], None], on_lost: Callable[[], None]
) -> HidPort:
    """Open the one device with these ids."""
    if endpoint.url.startswith(BOOTLOADER):
        raise LinkError("hid_bootloader")
    loop = asyncio.get_running_loop()
    devices = await loop.run_in_executor(None, list_devices)
    matches = [device for device in devices if endpoint.url in (device.ids, device.url)]
    if len(matches) != 1:
        raise LinkError("hid_ambiguous" if matches else "port_missing", device=endpoint)
    port = HidPort(open_node(matches[0].node), on_data, on_lost)
    try:
        # Another device may have taken the node's number between looking and opening.
        if matches[0] not in await loop.run_in_executor(None, list_devices):
            raise OSError(errno.ENODEV, "replugged")
    except BaseException:
        await port.close()
        raise
    return port
