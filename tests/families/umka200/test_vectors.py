"""Every example frame of the specification, in each reading that the codec takes."""

from custom_components.fieldlink.protocols.umka200 import adm20, models as m, native
from custom_components.fieldlink.protocols.umka200.framing import Addressed

VECTORS = "umka200.json"
TAG = bytes.fromhex("0000000012020061")
COMMANDS = {
    "adm20_tc_intro": adm20.CLEAR_BEACONS,
    "adm20_tc": adm20.CLEAR_BEACONS,
    "adm20_lg": adm20.TAKE_BEACON,
    "adm20_rfid125": adm20.TAKE_CARD_125,
    "adm20_rfid1356": adm20.TAKE_CARD_1356,
    "adm20_in1g": adm20.GET_INPUT_CODE,
    "adm20_out1e": adm20.set_output(True),
    "adm20_out1d": adm20.set_output(False),
    "adm20_setaddr": adm20.set_address(2),
    "adm20_ping": adm20.PING,
    "adm20_rfid": adm20.TAKE_CARD,
    "reset": native.REBOOT,
    "set_speed": native.set_speed(19200),
    "get_rs485_info": native.GET_BUS_SETTINGS,
    "set_address": native.set_address(1),
    "set_lls_id": native.set_lls_source(0, m.LlsSource.RFID_125),
    "get_lls_id": native.GET_LLS,
    "set_lls_format": native.set_lls_format(0, m.LlsFormat.SHORT),
    **{f"set_extra_address_{n}": native.set_lls_address(n, n + 1) for n in (1, 2, 3)},
    **{
        f"set_extra_source_{n}": native.set_lls_source(n, m.LlsSource(n))
        for n in (1, 2, 3)
    },
    **{
        f"set_extra_format_{n}": native.set_lls_format(n, m.LlsFormat.SHORT)
        for n in (1, 2, 3)
    },
    "get_extra_lls": native.GET_EXTRA_LLS,
    "fsk_transmit_wait": native.send_to_tag(TAG, "PASS 0,100", 100, at_once=False),
    "fsk_get_status": native.GET_TAG_ANSWER,
    "fsk_transmit_now": native.send_to_tag(TAG, "EXIT", 100, at_once=True),
    "get_umka100_pack": native.TAKE_BEACON,
    "input_get_state": native.GET_INPUT,
    "input_pull_up": native.set_pull(True),
    "input_pull_down": native.set_pull(False),
    "output_off": native.set_output(False),
    "output_on": native.set_output(True),
    "output_get_state": native.GET_OUTPUT,
    "onewire_get_rom": native.TAKE_IBUTTON,
    "get_version": native.GET_VERSIONS,
    "get_keys": native.GET_LORA_KEYS,
    "get_factory_number": native.GET_IDENTITY,
    "get_power_voltage": native.GET_SUPPLY,
    "get_label_125": native.TAKE_CARD_125,
}


def slot(meaning):
    source, form = meaning["source"].upper(), meaning["format"].upper()
    return m.LlsSlot(m.LlsSource[source], m.LlsFormat[form], meaning.get("address"))


def expected(v):
    """The model for a meaning, chosen by the first key that only it has."""
    raw = lambda key: bytes.fromhex(v[key])  # noqa: E731
    builders = {
        "subnet": lambda: m.Adm20Beacon(
            *(
                v[k]
                for k in (
                    "serial",
                    "tag_id",
                    "subnet",
                    "period",
                    "battery_raw",
                    "signal_raw",
                )
            )
        ),
        "wiegand26": lambda: m.Card(m.Technology.RFID_125, raw("id_hex")),
        "atqa": lambda: m.Card(m.Technology.RFID_1356, raw("uid_hex")),
        "family": lambda: m.Card(
            m.Technology.IBUTTON, bytes([v["family"]]) + raw("id_hex")
        ),
        "in_range": lambda: m.Supply(v["adc_raw"]),
        "adc_raw": lambda: v["adc_raw"],
        "baud": lambda: m.BusSettings(v["baud"], v["rs485_address"]),
        "source": lambda: slot(v | {"address": None}),
        "slots": lambda: tuple(map(slot, v["slots"])),
        "size": lambda: m.TagAnswer(m.Status.OK, v["text"]),
        "rssi": lambda: m.Beacon(raw("dev_eui"), v["rssi"], raw("packet_hex")),
        "pull": lambda: m.InputState(v["input_set"], v["pull"] == "up"),
        "output_on": lambda: v["output_on"],
        "firmware": lambda: m.Versions(
            *(m.Image(**v[k]) for k in ("firmware", "update", "bootloader"))
        ),
        "app_key": lambda: m.LoraKeys(
            *map(raw, ("dev_eui", "app_key", "app_skey", "nwk_skey"))
        ),
        "serial": lambda: m.Identity(raw("dev_eui"), v["serial"], False),
    }
    return next((build() for key, build in builders.items() if key in v), None)


def test_vector(vector):
    name, _, direction = vector["name"].rpartition("_")
    request, meaning = Addressed(1, COMMANDS[name]), vector["meaning"]
    if direction == "request":
        assert request.frame == bytes.fromhex(vector["hex"])
        return
    readings = {vector["hex"]: meaning}
    if "alt_hex" in vector:
        readings[vector["printed_hex"]] = meaning
        surplus = {"packet_hex": meaning.get("packet_hex", "")[:-2]}
        readings[vector["alt_hex"]] = meaning | surplus
    for text, reading in readings.items():
        frame = bytes.fromhex(text)
        assert request.reply_size(frame, True) == len(frame)
        decoded = request.decode(frame)
        assert decoded == expected(reading)
    if "wiegand26" in meaning:
        assert decoded.decimal == int(meaning["decimal_10"])
        assert decoded.wiegand26 == meaning["wiegand26"].replace(",", ":")
    if "atqa" in meaning:
        assert (decoded.atqa, decoded.sak) == (meaning["atqa"], meaning["sak"])
    if "volts" in meaning:
        assert decoded.volts == meaning["volts"]
