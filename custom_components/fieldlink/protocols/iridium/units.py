"""The vendor's unit ids, as symbols. Ids for a display format have none."""


def _per_time(amounts: str) -> str:
    return "|".join(
        f"{a}/{time}" for a in amounts.split("|") for time in ("s", "min", "h")
    )


_IMPERIAL_VOLUMES = (
    "in³|ft³|yd³|mi³|L|UK fl. oz.|fl. oz.|US pt|UK pt|US qt|UK qt|gal|UK gal|bbl"
)
# Each run of consecutive ids, by its first.
_RUNS = {
    40: "bit|B|KiB|MiB|GiB|TiB|PiB|bit/s|B/s|KiB/s|MiB/s|GiB/s|TiB/s|PiB/s",
    54: "MFLOPS|GFLOPS|TFLOPS|PFLOPS",
    100: "%|‰|‱|ppm|ppb|ppt",
    200: "mm|cm|m|km",
    230: "in|ft|yd|mi",
    300: "mm²|cm²|m²|km²",
    330: "in²|ft²|yd²|mi²|a|ha",
    400: "mm³|cm³|m³|km³",
    430: _IMPERIAL_VOLUMES,
    500: "ms|cs|s|min|h|d|w|mo|y",
    600: "mg|g|kg|t",
    630: "ct|oz|oz t|lb",
    700: "/s|/min|/h|/d|/w|/mo|/y|" + _per_time("cycles") + "|Hz|kHz|MHz|GHz",
    800: "m/s",
    830: _per_time("mm|in|ft|yd")
    + "|m/min|m/h|"
    + _per_time("km")
    + "|mi/s|mi/min|mph|kn",
    900: _per_time("mm³|cm³|m³|km³"),
    930: _per_time(_IMPERIAL_VOLUMES),
    1000: _per_time("mg|g|kg|t"),
    # The vendor gave 1032 to both carats an hour and ounces a second.
    1030: "ct/s|ct/min",
    1033: "oz/min|oz/h|" + _per_time("oz t|lb"),
    1100: "mA|A|kA|MA|mΩ|Ω|kΩ|MΩ|S|mV|V|kV|MV|F|H|Wb|T",
    1130: "A/m|A/m²|A·m²|Ω·m|S/m|VA|kVA|MVA|var|kvar|Mvar|V/K|V/m|°",
    1200: "K|°C|°F|K·d|°C·d|°F·d",
    1300: "mW|W|kW|MW",
    1330: "PS|hp|BTU/h|kBTU/h|TR",
    1400: "Pa|hPa|kPa|MPa",
    1430: "mbar|bar|at|atm|mmHg|inHg|mmH₂O|inH₂O|psi",
    1500: "J|kJ|MJ|Wh|kWh|MWh|BTU|kBTU|MMBTU|thm",
    1600: "cd|cd/m²|W/ft²|W/m²|lm|lx|fc",
    1700: "m/s²|J/kg|kJ/kg|MJ/kg|BTU/lb|BTU/lb|kJ/kg|J/K|kJ/K|MJ/K|J/(kg·K)|N|g/kg|%",
    1714: "°|°C/h|°C/min|°F/h|°F/min|J·s|kg/m³|kWh/m²|kWh/ft²|MJ/m²|MJ/ft²|N·s|N/m",
    1727: "%/ft|%/m|%/s|psi/°F|rad|rad/s|rpm|m²/N|W/(m·K)|W/(m²·K)",
}
UNITS = {
    number: symbol
    for first, run in _RUNS.items()
    for number, symbol in enumerate(run.split("|"), first)
}
PERCENT, PPM, POWER_FACTOR, RELATIVE_HUMIDITY = 100, 103, 1144, 1713
