"""A logger's identity and options, which a call reads as it goes."""

from .call import Call
from .faults import Faults
from .frames import seal, unseal
from .parameters import Model, Param
from .recorder import Recorder
from .records import DataId
from .transparent import SerialDevice
from .variants import Revision


class Device(Recorder):
    """A logger without the means to dial. Every option is an attribute."""

    def __init__(
        self,
        imei: str = "863703030668235",
        key: bytes = b"yuyuyuyuopopopop",
        model: Model = "rtu102",
        nbiot: bool = False,
        *,
        revision: Revision = "1.6",
        online_time: float = 120.0,
        time_per_command: float = 20.0,
        ack_timeout: float = 10.0,
        repeats: int = 3,
        events_per_packet: int | None = None,
        backlog_pause: float = 0.0,
        backlog_ends_with_marker: bool = False,
        end_cuts_backlog: bool = False,
        serial_device: SerialDevice | None = None,
        faults: Faults | None = None,
        ping_interval: float = 60.0,
        ping_timeout: float = 40.0,
        modem_restart_time: float = 30.0,
        end_closes_online: bool = False,
        telemetry_ack: int = DataId.TELEMETRY,
    ) -> None:
        if len(key) != 16:
            raise ValueError("the key must be 16 bytes")
        super().__init__(model, nbiot, revision)
        self.imei = imei
        self.set_text(Param.IMEI, imei)
        self.key = self.params[Param.KEY] = key
        self.online_time = online_time
        self.time_per_command = time_per_command
        self.ack_timeout = ack_timeout
        self.repeats = repeats
        self.events_per_packet = events_per_packet
        self.backlog_pause = backlog_pause
        self.backlog_ends_with_marker = backlog_ends_with_marker
        self.end_cuts_backlog = end_cuts_backlog
        self.serial_device = serial_device
        self.faults = faults or Faults()
        self.ping_interval = ping_interval
        self.ping_timeout = ping_timeout
        self.modem_restart_time = modem_restart_time
        """Guess: the seconds between losing a connection and dialling again."""
        self.end_closes_online = end_closes_online
        """Whether parameter 55 ends the call of a logger that stays online: unknown."""
        self.telemetry_ack = telemetry_ack
        """The data id that acknowledges telemetry. For an RTU800, 9 is a guess."""
        self.packet_number = 1
        self.calls: list[Call] = []

    def frame(self, records: bytes) -> bytes:
        """Wrap records, for either direction."""
        return seal(self.imei, self.key, records)

    def open_frame(self, frame: bytes) -> bytes:
        """Return a frame's records and their zero padding, or raise `FrameError`."""
        return unseal(self.imei, self.key, frame)
