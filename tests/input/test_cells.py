"""Cells of spreadsheets that do not hold what they seem to."""

import io

import pytest

import casbridge as cb

pytestmark = pytest.mark.filterwarnings("error::casbridge.CasbridgeWarning")


def xlsx(write, **options):
    """The cell C3 of a matrix in B2:C3 is left to ``write``."""
    book = pytest.importorskip("xlsxwriter").Workbook(stream := io.BytesIO(), options)
    sheet = book.add_worksheet()
    sheet.write_row("B2", [1, "103"])
    sheet.write("B3", 3)
    write(sheet, book.add_format({"font_script": 1}))
    book.close()
    return stream.getvalue()


def xls(write):
    xlwt = pytest.importorskip("xlwt")
    sheet = (book := xlwt.Workbook()).add_sheet("A")
    for i, j, x in (1, 1, 1), (1, 2, "103"), (2, 1, 3):
        sheet.write(i, j, x)
    write(sheet, xlwt.easyfont("escapement superscript"))
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods_with_a_power():
    pytest.importorskip("odf")
    from odf import opendocument, style, table, text

    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="A")
    raised = style.Style(name="T1", family="text")
    raised.addElement(style.TextProperties(textposition="super 58%"))
    book.automaticstyles.addElement(raised)
    for entries in ("1", "103"), ("3", "10"):
        sheet.addElement(row := table.TableRow())
        for entry in entries:
            row.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(paragraph := text.P(text=entry))
    paragraph.addElement(text.Span(stylename=raised, text="3"))
    book.spreadsheet.addElement(sheet)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_the_placeholder_of_a_formula_is_not_its_value(read):
    with pytest.raises(cb.InputError, match=r"C3 .* formula without its value"):
        read(xlsx(lambda sheet, _: sheet.write("C3", "=2+2")))
    assert read(xlsx(lambda sheet, _: sheet.write_formula("C3", "=2+2", None, 4)))[1] == [3, 4]


def test_a_last_row_of_errors_in_xls(read):
    def write(sheet, _):
        sheet.write(2, 2, 4)
        for column in (1, 2):
            sheet.row(3).set_cell_error(column, "#DIV/0!")

    with pytest.raises(cb.InputError, match=r"B4 .* holds an error"):
        read(xls(write))


@pytest.mark.parametrize(
    "make",
    [
        lambda: xlsx(lambda sheet, up: sheet.write_rich_string("C3", "10", up, "3")),
        lambda: xlsx(
            lambda sheet, up: sheet.write_rich_string("C3", "10", up, "3"), constant_memory=True
        ),
        lambda: xls(lambda sheet, up: sheet.write_rich_text(2, 2, ["10", ("3", up)])),
        ods_with_a_power,
    ],
)
def test_raised_digits_are_a_power(read, make):
    assert read(make()) == [[1, 103], [3, 1000]]


@pytest.mark.parametrize(
    "date", ["02. Mrz", "02-janv", "1-Sept", "2.févr.", "03-янв", "Okt-24", "1-ene-24", "1月2日"]
)
def test_a_date_in_any_language(read, date):
    with pytest.raises(cb.InputError, match=r"row 2, column 2: .* is a date"):
        read(f"1;2\n3;{date}")


def test_a_formula_that_looks_like_a_date(read):
    with pytest.warns(cb.CasbridgeWarning, match="may be a date"):
        read("1,2\n3,12-janv")
    for first, last in ("1", "1-rho"), ("Gain", "1-Gain"), ("1", "1 - Sept"), ("1", "mass-1"):
        assert read(f"1,{first}\n3,{last}")[1][1] == cb.matrix([[last]])[0, 0]
