"""What can go wrong during a call."""

from dataclasses import dataclass, field


@dataclass(kw_only=True)
class Faults:
    """Counts are used up as they strike; the rest lasts until it is changed."""

    chunk_size: int | None = None
    """Write this many bytes at a time. TCP only."""
    join: bool = False
    """Write the frames that are ready together in one piece. TCP only."""
    noise: bytes = b""
    """Put these bytes before every frame."""
    ignore_acks: int = 0
    """Lose this many acknowledgements of archive packets."""
    ignore_telemetry_acks: int = 0
    """Lose this many acknowledgements of telemetry."""
    lose_replies: int = 0
    """Carry out this many reads and writes without answering."""
    disconnect_after_packets: int | None = None
    """Hang up once, right after sending this many packets; 0 is after telemetry."""
    results: dict[int, int] = field(default_factory=dict)
    """Answer these parameters with these results, and do nothing else."""
    change_port_after: int | None = None
    """Move to a new source port once, after this many more datagrams. UDP only."""
    change_port_before_reply: int | None = None
    """Move to a new source port once, to answer for this parameter. UDP only."""
