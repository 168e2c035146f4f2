"""Files, as the text or rows that ``Reader`` takes."""

from __future__ import annotations

import os
from pathlib import Path

from casbridge.backends.errors import InputError


def load(path: str | os.PathLike[str]) -> object:
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    return decode(content)


def decode(content: bytes) -> object:
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"the file is not UTF-8 text (byte {error.start})") from None
