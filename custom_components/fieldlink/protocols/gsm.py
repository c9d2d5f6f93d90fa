"""What GSM modems report alike."""

_BEST_QUALITY = 31


def signal_dbm(quality: int | None) -> int | None:
    """The strength behind a CSQ figure. Both 0 and 99 mean that none was measured."""
    return -113 + 2 * quality if quality and quality <= _BEST_QUALITY else None
