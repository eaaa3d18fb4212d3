"""Tables as offices publish them give the same result as a clean one."""
import gzip
import re
import zipfile

import pytest
from osgeo import gdal, ogr

import helpers as h
import village as v


@pytest.fixture
def village(tmp_path):
    return v.Village(tmp_path)


CLEAN = v.table(street=v.NAMES)
COMMAS = [[cell.replace(".", ",") for cell in row] for row in CLEAN]
DIALECTS = {
    "comma": v.text(CLEAN),
    "semicolon": v.text(CLEAN, ";"),
    "tab": v.text(CLEAN, "\t"),
    "pipe": v.text(CLEAN, "|"),
    "spaces": v.text(CLEAN, "   "),
    "decimal commas": v.text(COMMAS, ";"),
    "quoted decimal commas": v.text([[f'"{cell}"' for cell in row] for row in COMMAS]),
    "sep line": "sep=;\n" + v.text(COMMAS, ";"),
    "crlf": v.text(CLEAN, ending="\r\n"),
    "cr": v.text(CLEAN, ending="\r"),
    "no last line end": v.text(CLEAN)[:-1],
    "padded": v.text([[f"  {cell}\u00a0 " for cell in row] for row in CLEAN]),
    "title": "Accidents, 2023\nVersion 1.2; exported:,2024-01-05\n\n" + v.text(CLEAN),
    "period above": "Period,01.01.2023,31.12.2023\n" + v.text(
        v.table(street=v.NAMES, **{f"{i}.5 km": v.NAMES for i in range(3)})),
    "padded title": "Siniestros 2023;;;\n;;;\n" + v.text(COMMAS, ";"),
    "blank rows": v.text(CLEAN, ending="\n\n,,,\n"),
    "separator at the end": v.text(COMMAS, ";", ";\n"),
}


def assert_clean(result):
    result.assert_in_place()
    assert result.column("street") == v.NAMES
    assert result.column("id") == list(range(1, v.COUNT + 1))
    assert result.column("lat") == [y for _, y in v.DEGREES]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_dialects(village, dialect):
    result = village.run(DIALECTS[dialect])
    assert_clean(result)
    assert "accidents.csv" not in result.warnings


def test_one_comma_in_a_semicolon_header(village):
    result = village.run(v.text(v.table(**{"street, number": ["Main, 12"] * v.COUNT}), ";"))
    result.assert_in_place()
    assert set(result.column("street, number")) == {"Main, 12"}


def test_unnamed_and_repeated_columns(village):
    rows = [row + ["a", "b", "c"] for row in v.table()]
    rows[0][3:] = ["", "note", "note"]
    first = village.run(rows).rows[0]
    assert (first["field_4"], first["note"], first["note_2"]) == ("a", "b", "c")


def test_no_header(village):
    assert "--x-field" in village.refuse(CLEAN[1:])
    village.run(CLEAN[1:], "--x-field", "field_2", "--y-field", "field_3").assert_in_place()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(village, encoding):
    result = village.run(village.write(CLEAN, encoding=encoding))
    assert_clean(result)
    assert ("--accidents-encoding" in result.warnings) == (encoding == "cp1252")


def test_given_encoding(village):
    path = village.write(v.table(street=["Plzeň"] * v.COUNT), encoding="cp1250")
    assert village.run(path, "--accidents-encoding", "cp1250").rows[0]["street"] == "Plzeň"
    assert "not known" in village.refuse(path, "--accidents-encoding", "klingon", status=2)
    assert "not valid" in village.refuse(path, "--accidents-encoding", "utf-8")


def test_zipped_gzipped_and_oddly_named(village):
    with zipfile.ZipFile(village.folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", "About the data, in short.\nNone, really.\n")
        archive.writestr("codes.csv", "code,meaning\n1,slight\n")
        archive.writestr("2023/crashes.CSV", v.text(CLEAN))
    assert_clean(village.run(village.folder / "a.zip"))
    packed = gzip.compress(v.text(CLEAN).encode())
    assert_clean(village.run(village.write(packed, "a.csv.gz")))
    assert_clean(village.run(village.write(CLEAN, "download")))
    assert "cut short" in village.refuse(village.write(packed[:-60], "b.csv.gz"))


def write_workbook(path, sheets):
    """Each sheet's first row is its header; `when` is a column of dates."""
    book = ogr.GetDriverByName(path.suffix[1:].upper()).CreateDataSource(str(path))
    kinds = {"id": ogr.OFTInteger, "lon": ogr.OFTReal, "lat": ogr.OFTReal, "when": ogr.OFTDate}
    for name, rows in sheets.items():
        sheet = book.CreateLayer(name, geom_type=ogr.wkbNone)
        for column in rows[0]:
            sheet.CreateField(ogr.FieldDefn(column, kinds.get(column, ogr.OFTString)))
        for row in rows[1:]:
            feature = ogr.Feature(sheet.GetLayerDefn())
            for index, cell in enumerate(row):
                if cell:
                    feature.SetField(index, cell)
            sheet.CreateFeature(feature)
    return path


@pytest.mark.parametrize("suffix", [".xlsx", ".ods"])
def test_workbooks(village, suffix):
    rows = v.table(street=v.NAMES, case=["007"] * v.COUNT, when=["2023/05/06"] * v.COUNT)
    path = write_workbook(village.folder / f"a{suffix}",
                          {"Notes": [["About", "this"], ["none", "at all"]], "Crashes": rows})
    result = village.run(path, "--accidents-where", "id > 0")
    assert_clean(result)
    assert (result.rows[0]["case"], result.rows[0]["when"]) == ("007", "2023-05-06")
    assert result.summary["accidents_layer"] == "Crashes"

    titled = [["Accidents", " ", "  ", "   "], [""] * 4] + CLEAN[:9] + [[""] * 4] + CLEAN[9:]
    path = write_workbook(village.folder / f"b{suffix}", {"2022": titled, "2023": CLEAN})
    assert "2022, 2023" in village.refuse(path)
    assert_clean(village.run(path, "--accidents-layer", "2022"))


def rewrite_member(path, member, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members[member] = change(members[member])
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def test_workbook_that_counts_from_1904(village):
    path = write_workbook(village.folder / "a.xlsx", {"A": v.table(when=["2019/05/05"] * v.COUNT)})
    rewrite_member(
        path, "xl/workbook.xml", lambda xml: re.sub(rb"<workbookPr[^>]*>", b"", xml).replace(
            b"<sheets>", b'<workbookPr date1904="1"/><sheets>'))
    assert village.run(path).rows[0]["when"] == "2023-05-06"


@pytest.mark.parametrize("name, member", [("a.xlsx", "xl/worksheets/sheet1.xml"),
                                          ("a.ods", "content.xml")])
def test_workbook_with_a_sheet_cut_short(village, name, member):
    path = write_workbook(village.folder / name, {"A": CLEAN})
    rewrite_member(path, member, lambda xml: xml[:len(xml) * 3 // 4])
    assert "damaged" in village.refuse(path)


def test_unusable_rows_get_their_status(village):
    rows = v.table(street=v.NAMES)
    faults = [("", "", "no_coordinates"), (".", ".", "no_coordinates"),
              ("NA", "NA", "no_coordinates"), ("0", "0", "no_coordinates"),
              ("-74.1", "41375", "bad_coordinates"), ("Main St", "4.6", "bad_coordinates"),
              ("1e999", "4.6", "bad_coordinates"), ("139.7", "35.7", "too_far"),
              ("15.9", "0.1", "too_far")]
    for row, (lon, lat, _) in zip(rows[1:], faults):
        row[1:3] = lon, lat
    rows[len(faults) + 1].insert(1, "shifted")
    unusable = len(faults) + 1
    for roads in village.roads, None:
        village.roads = roads
        result = village.run(rows)
        assert result.statuses[:unusable] == [fault[2] for fault in faults] + ["bad_coordinates"]
        result.assert_in_place(but=range(unusable))
        assert result.rows[unusable - 1]["field_5"] == v.NAMES[unusable - 1]
        others = village.run(rows[:1] + rows[unusable + 1:], count=v.COUNT - unusable)
        for key in "crs", "bandwidth":
            assert result.summary[key] == others.summary[key]
        assert result.column("intensity")[unusable:] == others.column("intensity")


@pytest.mark.parametrize("notes", [{3: '"Main'}, {3: 'pipe 12"'}, {3: '"open', 20: 'close"'},
                                   {3: '"open', 9: '"Main"'}, {29: '"'}])
def test_stray_quotes_swallow_nothing(village, notes):
    result = village.run(v.table(note=[notes.get(row, "x") for row in range(v.COUNT)]))
    result.assert_in_place()
    assert result.column("note") == [notes.get(row, "x").replace('"Main"', "Main")
                                     for row in range(v.COUNT)]


def test_quoted_line_breaks_stay_in_their_cell(village):
    note = 'Car 1 said "stop",\nat 10:30, then 2, 3, and 4 hit it'
    quoted = '"' + note.replace('"', '""') + '"'
    assert set(village.run(v.table(note=[quoted] * v.COUNT)).column("note")) == {note}


def test_types(village):
    cells = {"case": ("007", "12"), "big": ("12345678901234567890", "1"), "code": ("12E3", "1"),
             "phone": ("+57300", "+1"), "open": ("01/02/2023", "03/04/2023"),
             "thousands": ('"1,234"', '"5,678"'), "count": ("3", "NA"),
             "cost": ('"1,234.5"', "2"), "day": ("26/05/2023", "01/06/2023"),
             "time": ("05/26/2023 12:15:00 AM", "06/01/2023 08:15:00 PM")}
    result = village.run(v.table(**{name: pair * (v.COUNT // 2) for name, pair in cells.items()}))
    expected = {**cells, "thousands": ("1,234", "5,678"), "count": (3, None), "cost": (1234.5, 2),
                "day": ("2023-05-26", "2023-06-01"),
                "time": ("2023-05-26T00:15:00.000", "2023-06-01T20:15:00.000")}
    assert {name: tuple(result.column(name)[:2]) for name in cells} == expected
    source = gdal.OpenEx(str(result.output))
    kinds = {field.name: field.type for field in source.GetLayerByName("accidents").schema}
    assert [kinds[name] for name in ("case", "count", "cost", "day", "time")] == [
        ogr.OFTString, ogr.OFTInteger64, ogr.OFTReal, ogr.OFTDate, ogr.OFTDateTime]


def test_clashing_fields_all_reach_the_output(village):
    names = ["fid", "geom", "class", "Name", "NAME"]
    row = village.run(v.table(**{name: [f"<{name}>"] * v.COUNT for name in names})).rows[0]
    assert {f"<{name}>" for name in names} <= set(row.values())


def test_files_with_differing_fields(village):
    first = v.table(street=v.NAMES, code=range(v.COUNT))[:11]
    second = [["LATITUD", "LONGITUD", "Code", "only"]] + [[y, x, "A1", 5]
                                                          for x, y in v.DEGREES[10:20]]
    third = h.write_layer(village.folder / "c.gpkg", v.points(3116)[20:], 3116, only=[0.5] * 10)
    result = village.run(village.write(first), "--accidents", village.write(second, "b.csv"),
                         "--accidents", third)
    result.assert_in_place()
    assert result.column("code")[9::10] == ["9", "A1", None]
    assert result.column("only")[9::10] == [None, 5.0, 0.5]


@pytest.mark.parametrize("content, cause", [
    (b"", "is empty"),
    (b"id,lon,lat\n", "has no rows"),
    (v.text(CLEAN).encode()[:-12], "middle of row 30"),
    (v.text(CLEAN).encode() + bytes(500), "NUL bytes"),
    (b"a,b\n1,2\n", "--x-field"),
    (v.text([[f"c{i}" for i in range(1901)], [1] * 1901]).encode(), "limit of 1,900 columns"),
    (b"lon,lat\n74.08-,4.61\n74.09-,4.62\n", 'values such as "74.08-"'),
    (b"lon,lat,note\n1,2," + b"x" * (17 << 20) + b"\n", "limit of 16 MiB"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_refusals(village, content, cause):
    assert cause in village.refuse(village.write(content))


def test_oversized_text_is_refused_unread(village):
    path = village.write(CLEAN)
    with path.open("r+b") as file:
        file.truncate(5 << 30)
    assert "limit of 4 GiB" in village.refuse(path)
