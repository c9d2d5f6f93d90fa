"""A device's state, what a test can do to it, and what was done to it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

from .flash import Flash
from .messages import ErrorCode, RefusedError
from .packets import Revision
from .points import Channel, Tag
from .records import LinkChange, Write
from .system import Role, system_channel
from .transceiver import Transceiver
from .values import Data, Value, ValueType

__all__ = ["REBOOT_TIME", "SAVE_TIME", "Device", "LinkChange", "Transceiver", "Write"]

REBOOT_TIME = 0.02
SAVE_TIME = 0.52


@dataclass(eq=False)
class Device:
    """One participant of the bus. Fill it with `add` and `add_system_channels`.

    With `vendor_firmware` it has the habits of the vendor's examples: an unanswered
    reboot, stalls on link changes, their queues, and updates through the bootloader.
    """

    address: int
    hwid: str = ""
    revision: Revision = "D"
    name: str = "Device"
    producer: str = "Example"
    model: str = "Generic"
    group: int = 4
    flags: int = 0x28
    device_class: int = 6
    processor: int = 3
    system: int = 7
    profile: int = 0
    version: tuple[int, int, int] = (1, 0, 0)
    user_id: int = 0
    change_count: int = 0
    smart_api: bytes = b""
    streams: dict[str, bytes] = field(default_factory=dict)
    pin: int = 0
    pin_attempts: int = 3
    turnaround: float = 0.001
    receive_buffer: int = 512

    # Ways in which firmware may differ.
    vendor_firmware: bool = False
    boot_time: float = 0.2
    device_api: bool = True
    pads_variables: bool = False
    publishes_before_reply: bool = False
    streams_need_pin: bool = False
    xor_marker: bool = False
    refusals: dict[int, int] = field(default_factory=dict)

    tags: dict[int, Tag] = field(default_factory=dict, init=False, repr=False)
    channels: dict[int, Channel] = field(default_factory=dict, init=False, repr=False)
    flash: Flash = field(default_factory=Flash, init=False, repr=False)
    transceiver: Transceiver | None = field(default=None, init=False, repr=False)

    def __post_init__(self) -> None:
        self.hwid = self.hwid or f"{self.address:032X}"
        self._powered = True
        self._failures = 0
        self._removed_tags: dict[int, Tag] = {}

        # Lost with the power.
        self.omits_tid = False
        self.stuck = False
        self.locked = False
        self.in_bootloader = False
        self.in_vendor_bootloader = False

        # The truth, for tests.
        self.channel_writes: list[Write] = []
        self.tag_writes: list[Write] = []
        self.link_changes: list[LinkChange] = []
        self.blinks: list[int] = []
        self.wrong_pins = 0
        self.reboots = 0
        self.saves = 0
        self.factory_resets = 0
        self.overlaps = 0
        self.overflows = 0

    @property
    def powered(self) -> bool:
        """Whether it runs. It comes back silently; `announce` if that matters."""
        return self._powered

    @powered.setter
    def powered(self, powered: bool) -> None:
        starts, self._powered = powered and not self._powered, powered
        if not powered:
            self._forget(bootloader=not self.flash.valid)
        elif starts and not self.in_vendor_bootloader:
            self.on_start()

    @property
    def runs_vendor_code(self) -> bool:
        return self.vendor_firmware or self.in_vendor_bootloader

    @property
    def points(self) -> list[Tag | Channel]:
        return [*self.tags.values(), *self.channels.values()]

    def add(self, *points: Tag | Channel) -> None:
        """Append tags and channels to their lists."""
        for point in points:
            if isinstance(point, Tag):
                self.tags[point.id] = point
            else:
                self.channels[point.id] = point

    def replace_points(self, points: Iterable[Tag | Channel]) -> None:
        """Have only these points from now on, without a word to the bus."""
        points = list(points)
        # A channel that stays may still set a tag that goes.
        self._removed_tags |= self.tags
        self.tags.clear()
        self.channels.clear()
        self.add(*points)

    def install_firmware(self, points: Iterable[Tag | Channel]) -> None:
        """Restart with other points, as after an update by some other tool."""
        self.replace_points(points)
        self.flash.valid = True
        self.reboot()

    def add_system_channels(self, roles: Iterable[Role]) -> None:
        """Append those of the system channels that this revision has."""
        values: dict[Role, Data] = {"name": self.name, "user_id": self.user_id}
        for role in roles:
            if channel := system_channel(role, self.revision):
                channel.value = values.get(role, channel.value)
                channel.on_write = partial(self._on_system_write, role, channel)
                self.add(channel)

    def tag(self, tag_id: int) -> Tag:
        """Find a tag, even one that the device no longer lists."""
        return self.tags.get(tag_id) or self._removed_tags[tag_id]

    def set_tag(self, tag_id: int, value: Data = None, *, force: bool = False) -> None:
        """Change a tag, or fire a valueless one; a linked tag tells the bus."""
        tag = self.tag(tag_id)
        news = force or tag.type is ValueType.NONE or value != tag.value
        tag.value = value
        if news and tag.variable and self.transceiver and tag_id in self.tags:
            self.transceiver.publish(tag.variable, tag.typed)

    def set_channel(self, channel_id: int, value: Data = None) -> None:
        """Work a channel from the device's own controls."""
        channel = self.channels[channel_id]
        self.apply(channel, Value(channel.type, value))

    def apply(self, channel: Channel, value: Value) -> None:
        """Act on a value. Any type fires a valueless channel; others need their own."""
        if channel.type is not ValueType.NONE and not channel.takes_any_type:
            if value.type is not channel.type:
                return
            channel.value = channel.range.clamp(value)
        if channel.on_write:
            channel.on_write(channel.value)

    def announce(self, event: int = 0, destination: int = 0) -> None:
        """Send a search reply that nobody asked for; event 1 is the service button."""
        if self.transceiver:
            self.transceiver.announce(event, destination)

    def ask_variable(self, variable: int) -> None:
        """Ask a variable's owner for its value, which revision B gets wrong."""
        if self.transceiver:
            self.transceiver.ask_variable(variable)

    def later(self, delay: float, callback: Callable[[], None]) -> None:
        """Run firmware after a while, or at once if there is no bus to keep time."""
        if self.transceiver:
            self.transceiver.later(delay, callback)
        else:
            callback()

    def stall(self, seconds: float) -> None:
        """Neither answer nor run timers for a while."""
        if self.transceiver:
            self.transceiver.stall(seconds)

    def save_settings(self) -> None:
        """Rewrite the EEPROM, which stalls the device."""
        self.saves += 1
        self.stall(SAVE_TIME)

    def reboot(self) -> None:
        """Start again and say so; in the bootloader, if the firmware is not valid."""
        if self.runs_vendor_code:
            self._restart(bootloader=not self.flash.valid)
        else:
            self.reboots += 1
            self._forget()
            self.announce()

    def restart_into_bootloader(self) -> None:
        """Run the vendor's bootloader until the next reset."""
        self._restart(bootloader=True)

    def on_start(self) -> None:
        """Set the outputs when the firmware starts, in a device that has some."""

    def on_stop(self) -> None:
        """Set the outputs when the firmware stops, in a device that has some."""

    def check_pin(self, pin: int | None) -> None:
        """Refuse a wrong or missing PIN, and every PIN after too many in a row."""
        if not self.pin or self.in_vendor_bootloader:
            return
        self.wrong_pins += pin != self.pin
        if self.locked:
            raise RefusedError(ErrorCode.PIN_LOCKED)
        self._failures = 0 if pin == self.pin else self._failures + 1
        if self._failures:
            self.locked = self._failures >= self.pin_attempts
            raise RefusedError(ErrorCode.WRONG_PIN)

    def _restart(self, *, bootloader: bool) -> None:
        self.reboots += 1
        self._forget(bootloader=bootloader)
        if self.transceiver:
            self.transceiver.boot(self.boot_time)

    def _forget(self, *, bootloader: bool = False) -> None:
        self.omits_tid = self.stuck = self.locked = False
        self.in_bootloader = self.in_vendor_bootloader = bootloader
        self._failures = 0
        self.on_stop()
        if self.transceiver:
            self.transceiver.reset()

    def _on_system_write(self, role: Role, channel: Channel, value: Data) -> None:
        match role, value:
            case "reboot", _ if self.vendor_firmware:
                self.reboot()
            case "reboot", _:
                self.later(REBOOT_TIME, self.reboot)
            case "name", str():
                self.name = value
            case "pin", int():
                # Lists give channel values to anybody, so it is not kept there.
                self.pin, channel.value = value, 0
            case "user_id", int():
                self.user_id = value
            case "factory_reset", _:
                self._factory_reset()

    def _factory_reset(self) -> None:
        self.factory_resets += 1
        self.pin = 0
        for tag in self.tags.values():
            tag.variable = 0
        for channel in self.channels.values():
            channel.variables = []
        self.later(REBOOT_TIME, self.reboot)
