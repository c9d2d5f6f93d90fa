"""The record of one call."""

from dataclasses import dataclass, field
from typing import Literal

type Ending = Literal[
    "server", "timeout", "disconnect", "refused", "ping_timeout", "mqtt"
]


@dataclass
class Call:
    """What happened during a call, as the logger saw it."""

    telemetry_acknowledged: bool = False
    hello_answered: bool = False
    acknowledged_packets: list[int] = field(default_factory=list)
    writes: list[tuple[int, bytes]] = field(default_factory=list)
    write_results: list[tuple[int, int]] = field(default_factory=list)
    reads: list[int] = field(default_factory=list)
    ended_by: Ending | None = None
    duration: float = 0.0
    sent_frames: list[bytes] = field(default_factory=list, repr=False)
    received_frames: list[bytes] = field(default_factory=list, repr=False)
    rejected_frames: list[bytes] = field(default_factory=list, repr=False)
    pings: int = 0
    pings_answered: int = 0
    source_ports: list[int] = field(default_factory=list, compare=False, repr=False)
    lost_frames: list[bytes] = field(default_factory=list, repr=False)
    """Datagrams that the server sent to a source port no longer in use."""
