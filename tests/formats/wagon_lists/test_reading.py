import datetime
import io
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from yardedit.formats import Report, limits
from yardedit.formats.wagon_lists import Row, WagonListError, read_wagon_list, rows_from_text
from yardedit.model import FileError

WANTED = [Row("Süd", "007", 14.04, position=1200.5), Row("Süd", "V 60", 10, "locomotive")]
PLAIN = "track,wagon,length,kind,position\nSüd,007,14.04,,1200.5\nSüd,V 60,10,locomotive,\n"


@pytest.fixture
def read(tmp_path):
    def read(data, report=None):
        (tmp_path / "list.dat").write_bytes(data.encode() if isinstance(data, str) else data)
        return [replace(row, line=0) for row in read_wagon_list(tmp_path / "list.dat", report)]

    return read


def saved(book):
    book.save(written := io.BytesIO())
    return written.getvalue()


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def zipped(members):
    with zipfile.ZipFile(written := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return written.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        *(
            PLAIN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850", "mac-roman")
        ),
        *(PLAIN.replace("\n", end) for end in ("\r", "\r\n", "\r\r\n", "\n,,,,\n")),
        *(PLAIN.replace(",", separator) for separator in (";", "\t", "|", " , ")),
        "sep=~\n" + PLAIN.replace(",", "~"),
        "Wagons; by track, on Monday\n\n" + PLAIN + "Total,2 wagons,24.04\n,,24.04\nPrinted on Monday\n\x1a",
        PLAIN.replace("Süd,V", "track,wagon,length,kind,position\nSüd,V"),
        "Position [m];Length (m);Type;Wagon No.;Track\n1.200,5;14,040;Wagon;007;Süd\n-;10 m;Loco;V 60;Süd",
        'Track,Wagon,Length in mm,Kind,Position\nSüd,"=""007""","14,040",,"1,200.5"\nSüd,V 60,10m,locomotive',
        "Gleis;Wagennummer;Länge;kind;position\n;;[cm];;[km]\nSüd;007;1 404;;1,2005\nSüd;V 60;1000;Lok;",
    ],
)
def test_csv_as_people_save_it(read, data):
    assert read(data) == WANTED


@pytest.mark.parametrize(("name", "encoding"), [("Путь", "cp1251"), ("Głowny", "cp1250"), ("Écluse", "cp1252")])
def test_a_code_page_is_guessed_and_told(read, name, encoding):
    assert read(f"track;wagon;length\n{name};1;9".encode(encoding), report := Report())[0].track == name
    assert encoding in report.about("guessed")[0].text


def test_other_columns_are_remarks(read):
    text = "No.;Type;Track;Wagon;Length;Destination;Note;Note\n1;Eanos;2;9;15;Basel;Total;'=x;more"
    remarks = {"No.": "1", "Type": "Eanos", "Destination": "Basel", "Note": "Total", "Note (2)": "=x"}
    assert read(text) == [Row("2", "9", 15, remarks=(*remarks.items(), ("column 9", "more")))]


def test_pasted_cells_need_no_headings():
    assert rows_from_text("2\t9\t14,5\r\n", ["track", "wagon", "length"]) == [Row("2", "9", 14.5, line=1)]
    assert rows_from_text("wagon\tlength\ttrack\n9\t15\t2", ["track", "wagon", "length"]) == [Row("2", "9", 15, line=2)]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (";9;15", "the track is missing"),
        ("a;;15", "the wagon number is missing"),
        ("a;9", "the length is missing"),
        (";loco", "the track is missing"),
        (";;99", "the wagon number is missing"),
        ("a;9;long", "the length must be a number, not 'long'"),
        ("a;9;1e999", "the length must be a number"),
        ("a;9;15 t", "the length must be a number"),
        ("a;9;15;tank", "the kind must be locomotive or wagon"),
        ("a;9;15;;1.200", "the position 1.200 may have decimals or thousands; write 1.2000 or 1200"),
        ("a;3,18067E+11;15", "a spreadsheet has rounded the wagon number"),
        ('a;9;15;;;"6 inch\na;10;15', "a quotation mark is never closed"),
    ],
)
def test_a_wrong_row_is_named_with_its_cause(read, row, cause):
    with pytest.raises(WagonListError, match=f"list.dat: row 4: {cause}"):
        read(f"Title\ntrack;wagon;length;kind;position\na;1;10\n{row}\n")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("", "is empty"),
        ("track,wagon,length\na,1,14,5", "row 2: it has more cells than there are headings"),
        ("track,wagon,weight\na,1,2", "row 1: no column is headed length"),
        ("track,wagon,length,length\na,1,2,3", "two columns are headed 'length'"),
        ("a,1,2", "no row has the headings"),
        ("<?xml version='1.0'?><railML/>", "this is XML"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.xls\)"),
        (b"\x89PNG\r\n\x1a\n\0", "neither CSV nor"),
        (b"PK\x03\x04 and no more", "damaged or cut off"),
        (zipped({"content.xml": ""}), r"\.ods\); save it as xlsx or CSV"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_what_is_no_wagon_list(read, data, cause):
    with pytest.raises(FileError, match=cause):
        read(data)


def test_a_zip_bomb_is_not_unpacked(read):
    with pytest.raises(FileError, match="unpacks to more than the limit"):
        read(zipped({"xl/workbook.xml": bytes(limits.MAX_WAGON_LIST_BYTES + 1)}))


def test_a_workbook_is_read_as_it_shows(read):
    book = workbook(
        ["Wagons"],
        ["Track", "Wagon", "Length", "Position", "Due"],
        [2.0, 7, "=7*2", 30, datetime.date(2024, 5, 1)],
        [None, 318066500011.0, "14,5"],
    )
    sheet = book.active
    sheet["B3"].number_format = "000"
    for cells in ("A1:E1", "A3:A4", "D3:D4"):
        sheet.merge_cells(cells)
    book.create_sheet("Cover", 0).append(["track", "plan"])
    with pytest.raises(WagonListError, match="row 3: the length is a formula with no saved result"):
        read(saved(book))
    archive = zipfile.ZipFile(io.BytesIO(saved(book)))
    members = {
        name: re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>14</v>", archive.read(name)) for name in archive.namelist()
    }
    assert read(zipped(members)) == [
        Row("2", "007", 14, position=30, remarks=(("Due", "2024-05-01"),)),
        Row("2", "318066500011", 14.5),
    ]


def test_dates_and_errors_are_no_values(read):
    book = workbook(["track", "wagon", "length"], ["a", datetime.date(2024, 1, 2), 9], ["#N/A", "1", 9])
    with pytest.raises(
        WagonListError, match=r"row 2: the wagon has been turned into a date.*row 3: the track is .*#N/A"
    ):
        read(saved(book))
