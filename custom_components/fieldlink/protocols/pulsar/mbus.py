"""Recognises a number that is the value of an M-Bus record (EN 13757-3)."""

from .layout import Layout

_DATA_FIELDS = {
    0x2: "u16",
    0x3: "u24",
    0x4: "u32",
    0x5: "f32",
    0x6: "u48",
    0x7: "u64",
    0xB: "bcd6",
    0xC: "bcd8",
    0xE: "bcd12",
}
_EXTENDED = {0x80 | data_field for data_field in _DATA_FIELDS}
_NOT_STORAGE = 0xBF
# By unit, the worth of a count for each value information field.
_SCALES = {
    "m³": {bytes([0x10 + n]): float(f"1e{n - 6}") for n in range(8)},
    # The codes count in 10^(n-3) Wh.
    "kWh": {bytes([n]): float(f"1e{n - 6}") for n in range(8)},
    "Gcal": {bytes([0xFB, 0x0C + n]): float(f"1e{n - 4}") for n in range(4)},
}


def evidence_of_total(body: bytes, layout: Layout, unit: str | None) -> float:
    """From 0 to 1, how surely the bytes before it give its format and unit."""
    head = body[: layout.offset]
    for code, scale in _SCALES.get(unit or "", {}).items():
        if scale == layout.scale and head[1:].endswith(code):
            *before, data_field = head[: -len(code)]
            if (
                _DATA_FIELDS.get(data_field) != layout.type
                or layout.byte_order == "big"
            ):
                return 0
            # Behind a stored value's first byte, its extension can look the same.
            may_be_stored = before and before[-1] & _NOT_STORAGE in _EXTENDED
            return 0.2 if may_be_stored else 1
    return 0
