"""How a command ends: its exit status, its message and its time limit."""

from __future__ import annotations

import argparse
import math
from enum import IntEnum

from casbridge.backends.errors import CasbridgeError, InputError, Undecided, Unsupported

EXIT_STATUS = (
    "exit status: 0 done or yes, 1 no, 2 bad input or unsupported, 3 undecided or timed out, "
    "4 a check failed, 5 internal error"
)


class Status(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    DISAGREE = 4
    INTERNAL_ERROR = 5

    @staticmethod
    def of_error(error: BaseException) -> Status:
        if isinstance(error, InputError | Unsupported):
            return Status.BAD_INPUT
        return Status.UNDECIDED if isinstance(error, Undecided) else Status.INTERNAL_ERROR


def one_line(error: BaseException) -> str:
    """What to tell the user about an error."""
    if isinstance(error, MemoryError):
        return "out of memory"
    cause = str(error) if isinstance(error, CasbridgeError) else f"internal error: {error!r}"
    return " ".join(cause.splitlines())


def seconds(word: str) -> float:
    """The value of ``--timeout``."""
    value = float(word)
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"{word} is not a positive number of seconds")
    return value
