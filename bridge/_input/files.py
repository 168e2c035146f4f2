"""Files, as the text or the array that ``Reader`` takes."""

from __future__ import annotations

import codecs
import io
import math
import os
import warnings
from pathlib import Path
from typing import BinaryIO

from casbridge._input import limits
from casbridge._input.layout import FileText, Layout
from casbridge.backends.errors import InputError, Unsupported

_CHUNK = 2**20
# UTF-32's marks come first: one of them begins with one of UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a ZIP archive (.xlsx, .ods or .npz); save the matrix as CSV or .npy",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"MATLAB ": "a binary MAT-file; save the matrix with writematrix",
    b"%PDF": "a PDF document",
}


def load(path: str | os.PathLike[str], layout: Layout | None = None) -> object:
    try:
        with open(path, "rb") as file:
            limits.check("file_size", os.fstat(file.fileno()).st_size, "the file is too large")
            content = read_stream(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read the file: {getattr(error, 'strerror', error)}") from None
    return decode(content, layout, Path(os.fsdecode(path)).suffix.lower())


def read_stream(stream: BinaryIO) -> bytes:
    """All of a stream, which may be endless."""
    content = bytearray()
    while chunk := stream.read(_CHUNK):
        limits.check("file_size", len(content) + len(chunk), "the file is too large")
        content += chunk
    return bytes(content)


def decode(content: bytes, layout: Layout | None = None, suffix: str = "") -> object:
    layout = layout or Layout()
    if content.startswith(b"\x93NUMPY"):
        return _array(content)
    binary = b"\0" in content[:200]
    for start, what in _OTHER_FORMATS.items():
        if content.startswith(start) and (binary or start != b"MATLAB "):
            raise InputError(f"the file is {what}")
    marked = (name for mark, name in _BYTE_ORDER_MARKS.items() if content.startswith(mark))
    encoding = next(marked, layout.encoding) or _unmarked_utf16(content)
    try:
        # A code page cannot be guessed, but does not matter in a comment or a header. Its
        # characters become U+FFFD, which is refused in an entry.
        text = FileText(content.decode(encoding or "utf-8", "strict" if encoding else "replace"))
    except UnicodeError as error:
        raise InputError(f"the file is not {encoding} text: {error}") from None
    if "\0" in text:
        raise InputError("the file is neither text nor .npy: it holds zero bytes")
    text.layout, text.suffix = layout, suffix
    return text


def _unmarked_utf16(content: bytes) -> str | None:
    """Digits and signs are ASCII, so every other byte of them is zero."""
    even, odd = content[0::2].count(0), content[1::2].count(0)
    if max(even, odd) <= max(len(content) // 4, 10 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _array(content: bytes) -> object:
    """The header is checked first, since NumPy allocates whatever it announces."""
    try:
        from numpy.lib import format as npy
    except ImportError:
        raise Unsupported("reading a .npy file needs NumPy; install numpy") from None
    stream = io.BytesIO(content)
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy.read_magic(stream) == (1, 0)
            header = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
            shape, _, dtype = header(stream)
    except Exception as error:  # NumPy passes on whatever Python's parser raises
        raise InputError(f"the .npy header is damaged: {error}") from None
    if len(shape) != 2 or min(shape) < 0:
        raise InputError(f"the array has the shape {shape}, and a matrix has two dimensions")
    limits.check_shape(*shape)
    if dtype.hasobject:
        raise InputError("the .npy file holds pickled objects, which could run code; save text")
    if dtype.kind not in "biufcU" or not dtype.itemsize:
        raise InputError(f"the array holds {dtype}, not numbers")
    if len(content) - stream.tell() != math.prod(shape) * dtype.itemsize:
        raise InputError("the .npy file is cut short, or holds more than one array")
    try:
        return npy.read_array(io.BytesIO(content), allow_pickle=False)
    except ValueError as error:
        raise InputError(f"the .npy file is damaged: {error}") from None
