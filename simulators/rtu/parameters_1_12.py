"""The parameters of revision 1.12, as changes to those of 1.6.

The specification gives no factory values, so those that no capture shows are guesses.
"""

from .definitions import Definition, choice, command, each, flag, number, reading, text
from .parameters import TABLE, InputType, Param, Schedule

# The RTU800's further inputs. Input name -> parameter.
FURTHER_INPUTS = tuple(f"IN{n}" for n in range(1, 7))
FURTHER_TYPE = dict(zip(FURTHER_INPUTS, range(256, 262), strict=True))
FURTHER_STATE = dict(zip(FURTHER_INPUTS, range(280, 286), strict=True))
FURTHER_PULSE_LIMIT = dict(zip(FURTHER_INPUTS, range(286, 292), strict=True))
FURTHER_COUNTER = dict(zip(FURTHER_INPUTS, range(293, 299), strict=True)) | {"S": 292}
FURTHER_INPUT_SETTINGS = range(256, 280)
EXTENDED = range(256, 300)

# Input or output number -> parameter.
PULSE_LIMIT = dict(enumerate(range(64, 68), 1))
THRESHOLD_OUTPUT = dict(enumerate(range(168, 172), 1))
THRESHOLD_ACTIVE_ZONES = dict(enumerate(range(172, 176), 1))
OUTPUT_DURATION = dict(enumerate(range(185, 189), 1))
OUTPUT_TIMER = dict(enumerate(range(189, 193), 1))

# Parameter 125 -> samples a second.
SAMPLING_HZ = {0: 2, 1: 20, 2: 100, 3: 50}
# Parameters 209 and 214 -> minutes between calls.
PERIOD_MINUTES = (5, 10, 15, 20, 30)

_PERIOD = number(1, 4, 0, 4)

TABLE_1_12: dict[int, Definition] = {
    **{param: row for param, row in TABLE.items() if param != Param.FACTORY_PASSWORD},
    **each((14, 15), reading(number(4))),
    16: command(Definition(255, b"", text=True)),
    **each((22, 23, 24, 25, 87, 88), number(4, 1570, 0, 60_000)),
    **each((26, 27, 28, 29, 89, 90), number(4, 5600, 0, 100_000)),
    48: number(1, 3, -12, 14),
    50: number(8, 2**64 - 1),
    **each((95, 96), choice(InputType.COUNTER, range(11))),
    118: number(1, 0, 0, 2),
    125: number(1, 0, 0, 3),
    180: number(2, 60, 1, 3600),
    **each(range(181, 189), number(4)),
    # The text's limit of a day, not the 0xFFFFFFFF in the column beside it.
    **each(OUTPUT_TIMER.values(), command(number(4, 0, 0, 86_400))),
    193: reading(number(1)),
    **each((194, 197, 210), flag()),
    195: number(1, 0, 0, 2),
    196: text(32),
    198: number(2, 0, 0, 1440),
    199: number(4, 7200, 0, 86_400),
    200: number(4, 10_800, 0, 86_400),
    201: reading(number(4, 2)),
    202: number(1, 3, 1, 12),
    **each((203, 206), number(1, 5, 1, 5)),
    **each((204, 207), number(1, 0, 0, 6)),
    205: number(1, 10, 1, 12),
    208: number(1, 0, -59, 59),
    **each((209, 214), _PERIOD),
    211: number(1, Schedule.DAILY, 0, 3),
    212: number(2, 480, 0, 1440),
    213: number(5, 0xFFFFFFFF),
    215: number(5),
    **each(range(216, 220), number(4)),
    220: number(1, 0, 0, 3),
    # Guess: types 0 to 8 are the first nine types of the other inputs.
    **each(FURTHER_TYPE.values(), number(1, InputType.COUNTER, 0, 8)),
    **each(range(262, 268), number(4, 1570, 0, 60_000)),
    **each(range(268, 274), number(4, 5600, 0, 100_000)),
    **each(range(274, 280), flag(1)),
    **each(FURTHER_STATE.values(), reading(number(1))),
    **each(FURTHER_PULSE_LIMIT.values(), number(4, 1200)),
    **each(FURTHER_COUNTER.values(), number(4)),
    299: TABLE[115],
}
