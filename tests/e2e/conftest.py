"""A real Home Assistant process, with the integration installed as a user has it."""

import operator
import os
import re

import pytest

from demo.home_assistant import HomeAssistant, free_port

# Home Assistant says this of every custom integration.
UNTESTED_NOTICE = "We found a custom integration fieldlink"


def complaints(log):
    """The warnings and errors that concern the integration."""
    records = re.split(r"\n(?=\d{4}-\d\d-\d\d )", log)
    return [
        record
        for record in records
        if re.search(r" (WARNING|ERROR|CRITICAL) |Warning: ", record)
        and re.search(
            r"\bfieldlink\b", re.sub(r"\S*/fieldlink/homeassistant\S*", "", record)
        )
        and UNTESTED_NOTICE not in record
    ]


@pytest.fixture
def expected_warnings():
    """A test that causes a warning adds a part of its text, once for each."""
    return []


@pytest.fixture
async def home(tmp_path, expected_warnings):
    async with HomeAssistant(
        os.environ["FIELDLINK_NEWEST"], tmp_path, free_port()
    ) as home:
        home.install()
        await home.start()
        yield home
    assert UNTESTED_NOTICE in home.log
    found = complaints(home.log)
    assert len(found) == len(expected_warnings), found
    assert all(map(operator.contains, found, expected_warnings, strict=True)), found
