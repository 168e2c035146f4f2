"""Spreadsheets. A sheet becomes a plain table, so that titles and labels are found as in CSV."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import partial
from html import unescape
from itertools import chain, groupby, pairwise, product
from typing import Any, NamedTuple

from casbridge._input import limits
from casbridge._input.array_files import Parts
from casbridge._input.formats.prose import is_prose
from casbridge._input.layout import FileText, Layout
from casbridge._input.packed import damage_of, from_extra
from casbridge.backends.errors import InputError, warn

XLS_MARK = b"\xd0\xcf\x11\xe0"
_XLSX_CELL = re.compile(rb"<(?:\w+:)?c( [^>]*+)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_XLSX_PLACE = re.compile(rb' r="([A-Z]{1,3})([0-9]+)"')
_XLSX_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_XLSX_VALUE = re.compile(rb"<(?:\w+:)?(?:v>[^<]|is>)")
_XLSX_STRING = re.compile(rb"<(?:\w+:)?si(?:/>|>.*?</(?:\w+:)?si>)", re.DOTALL)
_XLSX_RUN = re.compile(rb"<(?:\w+:)?r>(.*?)<(?:\w+:)?t(?: [^>]*+)?>([^<]*+)", re.DOTALL)
_ERROR = "holds an error, such as #DIV/0! or #N/A"
_NO_VALUE = "holds a formula without its value; open and save the file in a spreadsheet program"
_TITLE_ROWS = 100


class _SheetCell(NamedTuple):
    """One that is not empty, counted from 1: what is wrong with it, and its ``text`` if part of
    that is raised."""

    row: int
    column: int
    fault: str | None = None
    text: str | None = None


def is_workbook(files: Mapping[str, bytes]) -> bool:
    return "xl/workbook.xml" in files or b"spreadsheet" in files.get("mimetype", b"")


def sheets(content: bytes, files: Mapping[str, bytes], layout: Layout) -> Parts:
    """The named one, or all that may hold a matrix. ``files`` are the archive's members."""
    calamine = from_extra("python_calamine", "a spreadsheet")
    with damage_of("spreadsheet"):
        survey = _ods_cells if "content.xml" in files else _xlsx_cells
        surveyed = dict(survey(files) if files else _xls_cells(content))
        for name, cells in surveyed.items():  # opening an .ods file loads every sheet
            if cells and ("content.xml" in files or layout.name not in surveyed.keys() - {name}):
                _check_extent(cells)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))

    def rows(name: str) -> list[list[Any]]:
        with damage_of("spreadsheet"):
            sheet = book.get_sheet_by_name(name)
            found, (top, left) = list(sheet.to_python()), sheet.start or (0, 0)
            for cell in surveyed.get(name, ()):
                if cell.text:
                    found[cell.row - 1 - top][cell.column - 1 - left] = cell.text
            return found

    def table(name: str) -> FileText:
        for row, column, fault, _ in surveyed.get(name, ()):
            if fault:
                raise InputError(f"cell {_column_name(column)}{row} of sheet {name!r} {fault}")
        return _as_table(rows(name), layout)

    if layout.name is not None and layout.name in book.sheet_names:
        return {layout.name: partial(table, layout.name)}
    names = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.visible == calamine.SheetVisibleEnum.Visible and surveyed.get(sheet.name)
    ]
    if len(names) > 1:
        names = [name for name in names if not _is_notes(rows(name))] or names
    return {name: partial(table, name) for name in names}


def _is_notes(rows: list[list[Any]]) -> bool:
    """Whether the sheet has only text, with a sentence in it and no formula."""
    cells = [cell for row in rows for cell in row if cell != ""]
    return all(isinstance(cell, str) and is_prose(cell) for cell in cells) and any(
        re.search(r"\w\w+ \w+ \w\w+", cell) for cell in cells
    )


def _as_table(rows: list[list[Any]], layout: Layout) -> FileText:
    numeric = [k for k, row in enumerate(rows) if {int, float} & set(map(type, row))]
    cells = [[_text(cell) for cell in row] for row in rows]
    if numeric and not all(map(any, cells[numeric[0] : numeric[-1]])):
        warn(
            "the sheet has an empty row between its numbers, and was read as one matrix without "
            "it; write out a row of zeros, or give each matrix a sheet of its own"
        )
        cells = [row for k, row in enumerate(cells) if k < numeric[0] or any(row)]
    text = FileText("\n".join(map(";".join, cells)))
    text.layout, text.suffix = replace(layout, delimiter=";"), ".csv"
    return text


def _text(cell: object) -> str:
    """A number is written without a decimal mark, so that it says nothing about those in text."""
    if isinstance(cell, float) and not (cell.is_integer() and abs(cell) < 2**53):
        sign, digits, exponent = Decimal(repr(cell)).as_tuple()
        return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"
    if isinstance(cell, int | float):
        return str(int(cell))
    text = " ".join(str(cell).split())
    if re.fullmatch(r"\w* ?=", text):  # "A =", beside the matrix
        return ""
    return text and '"' + text.replace('"', '""') + '"'


# calamine gives an error, and a formula that was never computed, as an empty cell, and 10³ as 103.
# It allocates the whole rectangle around the cells, aborting the process if it cannot. So we look
# first.


def _check_extent(cells: list[_SheetCell]) -> None:
    rows, columns, *_ = zip(*cells)
    limits.check_shape(max(rows) - min(rows) - _TITLE_ROWS, max(columns) - min(columns))


def _xlsx_cells(files: Mapping[str, bytes]) -> Iterator[tuple[str, list[_SheetCell]]]:
    from xml.etree.ElementTree import fromstring

    strings = files.get("xl/sharedStrings.xml", b"")
    raised = (
        list(map(_xlsx_raised, _XLSX_STRING.findall(strings))) if b"superscript" in strings else []
    )
    # Libraries that cannot compute a formula store 0 for it, and ask for all to be computed anew.
    is_stale = re.search(rb'fullCalcOnLoad="(?:1|true)"', files["xl/workbook.xml"])
    links = {
        link.get("Id"): link.attrib["Target"]
        for link in fromstring(files["xl/_rels/workbook.xml.rels"])
    }
    for sheet in fromstring(files["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        target = links[_attributes(sheet)["id"]]
        xml = files[target[1:] if target.startswith("/") else f"xl/{target}"]
        cells: list[_SheetCell] = []
        for attributes, body in _XLSX_CELL.findall(xml):
            place, fault = _XLSX_PLACE.search(attributes), None
            if b' t="e"' in attributes:
                fault = _ERROR
            elif not _XLSX_VALUE.search(body):
                if not _XLSX_FORMULA.search(body) or b' t="str"' in attributes:
                    continue
                fault = _NO_VALUE
            elif is_stale and _XLSX_FORMULA.search(body) and re.search(rb"v>0</", body):
                fault = _NO_VALUE
            shared = raised and b' t="s"' in attributes and re.search(rb"v>([0-9]+)", body)
            text = raised[int(shared[1])] if shared else _xlsx_raised(body)
            row, column = (int(place[2]), _column_number(place[1])) if place else (1, 1)
            cells.append(_SheetCell(row, column, fault, text if place else None))
        yield sheet.attrib["name"], cells


def _xlsx_raised(xml: bytes) -> str | None:
    runs = _XLSX_RUN.findall(xml) if b"superscript" in xml else ()
    return _with_powers((unescape(text.decode()), b"superscript" in font) for font, text in runs)


def _with_powers(runs: Iterable[tuple[str, bool]]) -> str | None:
    """The text of runs, each of which may be raised; None if none is, or if they are words."""
    parts = [(up, "".join(text for text, _ in same)) for up, same in groupby(runs, lambda r: r[1])]
    text = "".join(f"^({part})" if up and part.strip() else part for up, part in parts)
    return (
        text if any(up for up, _ in parts) and not is_prose("".join(p for _, p in parts)) else None
    )


def _xls_cells(content: bytes) -> Iterator[tuple[str, list[_SheetCell]]]:
    xlrd = from_extra("xlrd", "an .xls file")
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        cells = []
        for i, row in enumerate(sheet.get_rows()):
            for j, cell in enumerate(row):
                text = None
                if runs := sheet.rich_text_runlist_map.get((i, j)):
                    runs = [(0, book.xf_list[cell.xf_index].font_index), *runs, (None, 0)]
                    text = _with_powers(
                        (cell.value[start:end], book.font_list[font].escapement == 1)
                        for (start, font), (end, _) in pairwise(runs)
                    )
                if cell.value != "":
                    fault = _ERROR if cell.ctype == xlrd.XL_CELL_ERROR else None
                    cells.append(_SheetCell(i + 1, j + 1, fault, text))
        yield sheet.name, cells


def _ods_cells(files: Mapping[str, bytes]) -> Iterator[tuple[str, list[_SheetCell]]]:
    """Of a repeated cell, the first and the last copy."""
    from xml.etree.ElementTree import fromstring

    content = fromstring(files["content.xml"])
    raised = {
        _attributes(style)["name"]
        for style in content.iterfind(".//{*}style")
        if any(re.match("super|[1-9]", _attributes(x).get("text-position", "")) for x in style)
    }

    def runs(element: Any) -> Iterator[tuple[str, bool]]:
        yield element.text or "", _attributes(element).get("style-name") in raised
        for part in element:
            yield from (*runs(part), (part.tail or "", False))

    for sheet in content.iterfind(".//{*}spreadsheet/{*}table"):
        cells: list[_SheetCell] = []
        bottom = 0
        for row in sheet.iterfind(".//{*}table-row"):
            top, right = bottom + 1, 0
            bottom += int(_attributes(row).get("number-rows-repeated", 1))
            for cell in row:
                facts, left = _attributes(cell), right + 1
                right += int(facts.get("number-columns-repeated", 1))
                if "value-type" in facts:
                    fault = _ERROR if "error" in cell.attrib.values() else None
                    text = (
                        _with_powers(chain(*map(runs, cell.iterfind("{*}p")))) if raised else None
                    )
                    places = [(top, left), (bottom, right)]
                    if text:
                        _check_extent([_SheetCell(*place) for place in places])
                        places = list(product(range(top, bottom + 1), range(left, right + 1)))
                    cells += [_SheetCell(*place, fault, text) for place in places]
                elif "formula" in facts:
                    cells.append(_SheetCell(top, left, _NO_VALUE))
        yield _attributes(sheet)["name"], cells


def _attributes(element: Any) -> dict[str, str]:
    """Without their namespaces."""
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}


def _column_number(letters: bytes) -> int:
    return 26 * _column_number(letters[:-1]) + letters[-1] - 64 if letters else 0


def _column_name(number: int) -> str:
    return _column_name((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""
