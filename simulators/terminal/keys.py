"""Challenge and response, command 0F."""

from dataclasses import dataclass
import hashlib
import hmac
import math
import random
from typing import Literal

type Construction = Literal["public_secret", "secret_public", "hmac"]

# Loop times are floats, so a wait of exactly one second can fall just short.
_ROUNDING = 1e-6


@dataclass(eq=False, kw_only=True)
class Keys:
    """The secret, the public key that is out, and the session that they open."""

    secret: bytes = bytes(range(0x10, 0x20))
    construction: Construction = "public_secret"
    public_key_lifetime: float = 60.0
    session_lifetime: float = math.inf
    # Their units and byte order are unknown, so they are stored and govern nothing.
    timeouts: bytes = bytes.fromhex("01234567")

    def __post_init__(self) -> None:
        """Start with no session, and an empty record of what really happened."""
        self.violations: list[float] = []
        self.hashes: list[tuple[bytes, bool]] = []
        self.secrets_created = 0
        self._random = random.Random(0)
        self.reset()

    def reset(self) -> None:
        """Forget what a restart loses."""
        self.wait = 1.0
        self._asked_at = -math.inf
        self._end_session()

    def in_session(self, now: float) -> bool:
        """Say whether a good hash still holds."""
        return now < self._session_until

    def answer(self, address: int, data: bytes, now: float) -> bytes | None:
        """Carry out a request, and give the data of its reply."""
        match address, len(data):
            case 0, 20:
                self._check(data, now)
                return data
            case 1, 0:
                self.secret = self._random.randbytes(16)
                self.secrets_created += 1
                self._end_session()
                return self.secret
            case 2, 0:
                self._end_session()
                return b"\0"
            case 3, 0:
                return self._challenge(now)
            case 4, 24 if self._check(data[4:], now):
                self.timeouts = data[:4]
                return data
            case 5, 0:
                return self.timeouts
        return None

    def _end_session(self) -> None:
        self._public = b""
        self._public_until = self._session_until = -math.inf

    def _challenge(self, now: float) -> bytes | None:
        early = now - self._asked_at < self.wait - _ROUNDING
        self._asked_at = now
        if early:
            self.violations.append(now)
            self.wait *= 2
            return None
        self.wait = 1.0
        self._public = self._random.randbytes(4)
        self._public_until = now + self.public_key_lifetime
        return self._public

    def _check(self, digest: bytes, now: float) -> bool:
        good = now < self._public_until and digest == self._expected()
        self.hashes.append((digest, good))
        if good:
            # Only a public key that goes unanswered is said to lapse.
            self._public_until = self._session_until = now + self.session_lifetime
        return good

    def _expected(self) -> bytes:
        match self.construction:
            case "public_secret":
                return hashlib.sha1(self._public + self.secret).digest()
            case "secret_public":
                return hashlib.sha1(self.secret + self._public).digest()
            case "hmac":
                return hmac.digest(self.secret, self._public, "sha1")
