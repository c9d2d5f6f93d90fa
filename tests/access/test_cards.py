from itertools import product

from hypothesis import given, strategies as st
import pytest

from custom_components.fieldlink.base.entities.cards import CardNumber
from custom_components.fieldlink.links.errors import InputError
from tests.common import attempt, error

from .conftest import ALICE_ID, LOCK

uids = st.binary(min_size=5, max_size=5)
EM, MIFARE = bytes.fromhex("7500577C1F"), bytes.fromhex("1EA68671")


def spellings(uid):
    wiegand = f"{uid[2]:03},{int.from_bytes(uid[3:]):05}"
    decimal = f"{int.from_bytes(uid[1:]):010}"
    return [
        *(
            uid.hex(),
            uid.hex("-").upper(),
            uid.hex(":"),
            f" {uid.hex(' ')} ",
            f"0x{uid.hex()}",
        ),
        *(wiegand, wiegand.replace(",", ":"), decimal, f"{decimal} {wiegand}"),
        *(f"{int.from_bytes(uid[2:]):010}", f"{int.from_bytes(uid):013}"),
    ]


@given(uids)
def test_every_spelling_matches_its_card_and_no_neighbour(uid):
    neighbour = uid[:-1] + bytes((uid[-1] ^ 0x80,))
    cards = [CardNumber.parse(text) for text in spellings(uid)]
    for card in cards:
        assert (card.matches(uid), card.matches(neighbour)) == (True, False)
        assert CardNumber.parse(card.text) == card
    # A run of digits that begins with two zeros is a printed number, if it can be.
    is_padded_number = uid.hex().isdecimal() and uid[0] == 0
    for card, other in product(cards[is_padded_number:], repeat=2):
        assert card.overlaps(other)


def test_a_printed_number_is_no_end_of_a_mifare_id():
    card = CardNumber.parse("087,31775")
    assert not card.matches(bytes.fromhex("01577C1F"))
    first, second = (CardNumber.parse(f"{n}-5A-57-7C-1F") for n in ("56", "57"))
    assert (card.overlaps(first), first.overlaps(second)) == (True, False)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "abc",
        "1234",
        "256,1",
        "1,65536",
        "75-00-85",
        "1" * 200,
        "a\nb",
        "1234,5678",
        "0005733401 087,31775",
        87.3177,
        True,
        "19007500577C1F02",
        "7500577C1F42",
    ],
)
def test_what_is_no_card_is_refused(text):
    with pytest.raises(InputError, match="invalid_card"):
        CardNumber.parse(text)


@pytest.mark.parametrize(
    ("uid", "text"),
    [
        *(
            (EM, text)
            for text in (
                *("0005733407", "05733407", 5733407, "'0005733407", "087,31775"),
                *("087.31775", "087 31775", "87:31775", "087-31775", "87–31775"),
                *("08731775", "8731775", "117.31775", "00087.31775", "502516907039"),
                *("0502516907039", "00502516907039", "Em-Marine[7500] 087,31775"),
                *("00577C1F", "19007500577C1F01", "50000000577C1F01", "7500577C1F41"),
                *(
                    "087,\u00a031775",
                    "75-00-57-7С-1F",
                    "7500577с1f",
                    "\ufeff7500577C1F",
                ),
            )
        ),
        *(
            (MIFARE, text)
            for text in ("1904649758", "514229873", "7186A61E", "1ea68671", "134,42526")
        ),
    ],
)
def test_every_notation_of_other_systems_fits_its_card(uid, text):
    card = CardNumber.parse(text)
    neighbour = uid[:2] + bytes((uid[2] ^ 1, uid[3] ^ 1)) + uid[4:]
    assert (card.matches(uid), card.matches(neighbour)) == (True, False)
    assert CardNumber.parse(card.text) == card
    assert card.overlaps(CardNumber.parse(uid.hex("-")))


@given(st.text("0123456789ABCxX ,.:-[]С\u00a0", max_size=24))
def test_any_text_is_refused_or_keeps_its_meaning_when_stored(text):
    try:
        card = CardNumber.parse(text)
    except InputError:
        return
    assert CardNumber.parse(card.text) == card


def test_a_card_is_shown_with_its_printed_numbers():
    assert CardNumber.parse(EM.hex()).printed_numbers == ["0005733407", "087,31775"]
    assert CardNumber.parse(MIFARE.hex("-")).printed_numbers == ["1904649758"]


async def test_the_first_card_settles_the_notation_of_a_number(site):
    other_reading = bytes.fromhex("0102") + (8731775).to_bytes(3)
    await site.change("person", "Alice", cards=["08731775"])
    assert await site.show(EM) == (True, "card")
    await site.restart()
    await site.change("person", "Alice")
    assert await site.show(other_reading) == (False, "unknown_card")
    assert (await site.show(EM), site.cards("Alice")) == ((True, "card"), ["08731775"])


async def test_numbers_in_a_row_are_not_taken_for_each_others_hex(site):
    for number in (16, 22):
        await site.act("person_set", name=number, cards=f"{number:010}", doors=LOCK)
    await site.show((22).to_bytes(5))
    assert site.events[0]["person"] == "22"


async def test_two_numbers_of_one_card_are_one_once_it_is_seen(site):
    await site.change("person", "Alice", cards=["0005733407", "117.31775"])
    assert await site.show(EM) == (True, "card")
    await site.change("person", "Alice", cards=["0005733407", "117.31775"])
    assert site.cards("Alice") == ["0005733407"]


def readings(keys):
    return {f"{kind} {data.hex().upper()}" for kind, data in keys}


@pytest.mark.parametrize(
    ("typed", "text", "likely", "unlikely"),
    [
        ("7500577c1f", "75-00-57-7C-1F", "id 7500577C1F", ""),
        ("087,31775", "087,31775", "low_24 577C1F", "first_24 1F7C57"),
        ("87.31775", "087.31775", "low_24 577C1F", "first_24 1F7C57,outer_24 577C1F"),
        ("255,65535", "255,65535", "low_24 FFFFFF", "first_24 FFFFFF"),
        ("65535.65535", "65535.65535", "low_32 FFFFFFFF", ""),
        ("0X5a577c1f", "0x5A577C1F", "id 5A577C1F,id 1F7C575A,low_32 5A577C1F", ""),
        ("00577C1F", "00577C1F", "id 00577C1F,id 1F7C5700,low_24 577C1F", ""),
        ("5A007C1F", "5A007C1F", "id 5A007C1F,id 1F7C005A,low_32 5A007C1F", ""),
        ("9999999", "9999999", "low_24 98967F", ""),
        (
            "00070000",
            "00070000",
            "low_24 011170",
            "id 70110100,id 00070000,id 00000700,low_24 070000",
        ),
        ("016777215", "016777215", "low_24 FFFFFF", "id FFFFFF00"),
        ("016777216", "016777216", "low_32 01000000", "id 00000001,id 01000000"),
        ("4294967296", "4294967296", "id 0100000000,id 4294967296", ""),
        ("00000000022", "00000000022", "id 0000000016", ""),
        ("1099511627775", "1099511627775", "id FFFFFFFFFF", ""),
    ],
)
def test_a_notation_has_these_readings_and_no_others(typed, text, likely, unlikely):
    card = CardNumber.parse(typed)
    assert card.text == text
    assert readings(card.keys - card.unlikely) == set(likely.split(","))
    assert readings(card.unlikely) == set(unlikely.split(",")) - {""}


@pytest.mark.parametrize(
    "text",
    [
        *("256,00000", "65536.00000", "00001.65536", "1099511627776"),
        *("000000000000022", "X7500577C1F", "75-00-57-7C-1"),
    ],
)
def test_a_number_just_beyond_its_notation_is_refused(text):
    assert attempt(CardNumber.parse, text) == error("invalid_card", value=text)


def test_a_text_has_a_hundred_signs_at_most():
    longest = "87," + "31775".rjust(97)
    assert CardNumber.parse(longest).text == "087,31775"
    too_long = f"0{longest}"
    assert attempt(CardNumber.parse, too_long) == error(
        "invalid_card", value=too_long[:100]
    )


@pytest.mark.parametrize(
    ("rest", "expected"),
    [
        ("007500577C1F01", ["id 7500577C1F"]),
        ("00005A007C1F01", ["low_32 5A007C1F"]),
        ("000000577C1F01", ["low_24 577C1F"]),
        ("017500577C1F01", []),
        ("007500577C1F02", []),
    ],
)
def test_a_dallas_key_has_one_right_checksum_and_its_own_family(rest, expected):
    tried = (attempt(CardNumber.parse, f"0x{crc:02X}{rest}") for crc in range(256))
    cards = [card for card in tried if isinstance(card, CardNumber)]
    assert [key for card in cards for key in readings(card.keys)] == expected


def test_the_printed_number_has_four_bytes_of_the_id():
    assert CardNumber.parse(ALICE_ID).printed_numbers == ["1515682847", "087,31775"]


def test_a_reading_that_a_card_has_confirmed_is_likely():
    card = CardNumber.parse("134,42526")
    assert not card.matches(MIFARE, likely=True)
    assert card.read_as(MIFARE).matches(MIFARE, likely=True)
