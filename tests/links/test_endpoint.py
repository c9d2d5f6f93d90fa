import pytest

from custom_components.fieldlink.links.endpoint import Endpoint
from custom_components.fieldlink.links.errors import InputError


@pytest.mark.parametrize(
    ("typed", "url"),
    [
        (" /dev/ttyUSB0\n", "/dev/ttyUSB0"),
        ("device:///dev//ttyUSB0", "/dev/ttyUSB0"),
        (
            "/dev/serial/by-path/pci-0000:00:14.0-usb-0:2",
            "/dev/serial/by-path/pci-0000:00:14.0-usb-0:2",
        ),
        ("Gateway.LAN:4001", "socket://gateway.lan:4001"),
        ("127.0.0.1 : 4001", "socket://127.0.0.1:4001"),
        ("TCP://Gateway:04001/", "socket://gateway:4001"),
        ("[::1]:23", "socket://[::1]:23"),
        ("RFC2217://Host:23", "rfc2217://host:23"),
        ("ESPHome://host:6053/?port_name=Bus", "esphome://host:6053/?port_name=Bus"),
    ],
)
def test_usual_spellings(typed, url):
    assert Endpoint.parse(typed).url == url
    assert Endpoint.parse(url) == Endpoint.parse(typed)


@pytest.mark.parametrize(
    "typed",
    [
        "",
        "gateway",
        "socket://host",
        "host:99999",
        "socket://:1",
        "/dev/\0",
        "socket://a..b:1",
        "/" * 2000,
        "can://slcan/?tty_baudrate=9600",
        "can://socketcand/can0?host",
    ],
)
def test_nonsense_is_refused(typed):
    with pytest.raises(InputError):
        Endpoint.parse(typed)


async def test_a_serial_can_adapter_is_on_its_port():
    adapter = Endpoint.parse("CAN://SLCAN//dev/ttyACM0@9600?rtscts=true")
    assert adapter.can_address == ("slcan", "/dev/ttyACM0@9600", {"rtscts": True})
    assert await adapter.leads_to(Endpoint.parse("/dev/ttyACM0"))
    assert not await adapter.leads_to(Endpoint.parse("can://slcan/dev/ttyACM1"))


def test_credentials_are_never_shown():
    assert (
        str(Endpoint.parse("esphome://u:secret@host:6053/?key=secret"))
        == "esphome://host:6053/"
    )
