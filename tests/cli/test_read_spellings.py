"""One town's accidents, with their dates, coordinates and text written in many ways."""
import pytest

import helpers as h
from published import Town

PLACE = "{a.lon};{a.lat}"
DATE = "{a.when:%Y-%m-%d}"


@pytest.fixture(name="town", scope="module")
def town_fixture(tmp_path_factory):
    return Town(tmp_path_factory.mktemp("town"), (-58.44, -34.61))


def period(summary):
    return [summary["first_date"], summary["last_date"]]


@pytest.mark.parametrize("header, cells, timed", [
    ("rok;miesiąc;dzień;godzina", "{a.when:%Y;%m;%d;%H:%M}", True),
    ("CRASH_YR_NO;CRASH_MO_NO;CRASH_DAY_NO", "{a.when:%Y;%m;%d}", False),
    ("Year;Month;Day of week;Day", "{a.when:%Y;%B;%A;%d}", False),
    ("date", "{a.when:%Y%m%d%H}", True),
    ("date", "{a.when:%Y%m%d%H%M%S}", True),
    ("fecha;hora", "{a.when:%d%m%Y;%H%M}", True),
    ("date", "{a.when:%a %b %d %H:%M:%S %Y}", True),
    ("date", "{a.when:%a %b %d %H:%M:%S} UTC {a.when:%Y}", True),
    ("date", "{a.when:%A, %d %B %Y}", False),
    ("發生日期", "{a.roc_year}{a.when:%m%d}", False),
    ("date", "{a.roc_year}/{a.when:%m/%d}", False),
    ("発生年月日", "{a.era_year}年{a.when.month}月{a.when.day}日", False),
    ("date;time", "{a.when:%m/%d/%Y;%I:%M %p}", True),
    ("Geburtsdatum;Datum;Stand", "{a.born:%d.%m.%Y};{a.when:%d.%m.%Y};31.12.2021", False),
    ("d1;d2;d3", "{a.born:%Y-%m-%d};2021-12-31;" + DATE, False),
    ("report_date;crash_date", "{a.later:%Y-%m-%d};" + DATE, False),
])
def test_dates(town, header, cells, timed):
    summary = town.run(town.write(f"{header};lon;lat", f"{cells};{PLACE}"))
    assert period(summary) == town.period() and summary["date_precision"] == "day"
    assert ("time_field" in summary) == timed
    assert not [warning for warning in summary["warnings"] if "accidents.csv" in warning]


@pytest.mark.parametrize("months", [
    "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada "
    "grudnia",
    "Ocak Şubat Mart Nisan Mayıs Haziran Temmuz Ağustos Eylül Ekim Kasım Aralık",
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
    "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
])
def test_month_names(town, months):
    path = town.write("date;lon;lat", "{a.when.day} <{a.when.month}> {a.when.year};" + PLACE)
    text = path.read_text(encoding="utf-8")
    for number, month in enumerate(months.split(), 1):
        text = text.replace(f"<{number}>", month)
    path.write_text(text, encoding="utf-8")
    summary = town.run(path, "--since", "2000-01-01")
    assert period(summary) == town.period()


@pytest.mark.parametrize("header, cells, precision", [
    ("month", "{a.when:%Y-%m}", "month"), ("año;mes", "{a.when:%Y;%m}", "month"),
    ("year;vehicle_year", "{a.when:%Y};{a.born:%Y}", "year")])
def test_coarse_dates_warn_of_a_period_that_cuts_them(town, header, cells, precision):
    path = town.write(f"{header};lon;lat", f"{cells};{PLACE}")
    summary = h.run(town.roads, path, town.output, "--since", "2017-12-20")
    assert summary["date_precision"] == precision
    assert summary["status_ok"] == sum(a.when.year > 2017 for a in town.accidents)
    assert any(f"dated only by {precision}" in warning for warning in summary["warnings"])


@pytest.mark.parametrize("header, cells", [
    ("lon;lat", "{a.lon:times6};{a.lat:times6}"),
    ("lon;lat", "-{a.lon.d}{a.lon.whole_m:02}{a.lon.s:05.2f};"
                "-{a.lat.d}{a.lat.whole_m:02}{a.lat.s:05.2f}"),
    ("lon;lat", "-{a.lon.d}{a.lon.m:07.4f};-{a.lat.d}{a.lat.m:07.4f}"),
    ("lon;lat", "{a.lon.d}° {a.lon.m:comma4}' O;{a.lat.d}° {a.lat.m:comma4}' S"),
    ("lon;lat", "W{a.lon.d} {a.lon.whole_m} {a.lon.s:.2f};"
                "S{a.lat.d} {a.lat.whole_m} {a.lat.s:.2f}"),
    ("lon;lat", "-{a.lon.d}:{a.lon.whole_m}:{a.lon.s:.2f};"
                "-{a.lat.d}:{a.lat.whole_m}:{a.lat.s:.2f}"),
    ("lon;lat", "{a.lon.d}d{a.lon.whole_m}m{a.lon.s:.2f}sW;"
                "{a.lat.d}d{a.lat.whole_m}m{a.lat.s:.2f}sS"),
    ("place;n", "{a.lat.d}°{a.lat.whole_m}′{a.lat.s:.2f}″S "
                "{a.lon.d}°{a.lon.whole_m}′{a.lon.s:.2f}″W;1"),
    ("lat_deg;lat_min;lat_sec;lon_deg;lon_min;lon_sec",
     "-{a.lat.d};{a.lat.whole_m};{a.lat.s:.2f};-{a.lon.d};{a.lon.whole_m};{a.lon.s:.2f}"),
    ("x;y", "{a.x:,.2f};{a.y:,.2f}"),
    ("x;y", "{a.x:,.0f};{a.y:,.0f}"),
    ("x;y", "{a.y};{a.x}"),
])
def test_coordinates(town, header, cells):
    town.run(town.write(f"date;{header}", f"{DATE};{cells}"))


def test_geojson_with_quoted_numbers(town):
    feature = ('{{"type":"Feature","properties":{{}},'
               '"geometry":{{"type":"Point","coordinates":["{a.lon}","{a.lat}"]}}}}')
    path = town.folder / "quoted.geojson"
    path.write_text('{"type":"FeatureCollection","features":['
                    + ",".join(feature.format(a=a) for a in town.accidents) + "]}")
    town.run(path)


@pytest.mark.parametrize("encoding, text", [
    ("cp1250", "Zderzenie pojazdów, najechanie na pieszego przy ulicy Świętokrzyskiej, Łódź"),
    ("cp1251", "Наезд на пешехода на перекрёстке"),
    ("cp1252", "Colisión con peatón en la vía"),
    ("cp1253", "Σύγκρουση οχημάτων στη διασταύρωση"),
    ("cp1254", "Kavşakta yayaya çarpma, sürücü ağır yaralı"),
    ("cp1255", "פגיעה בהולך רגל בצומת"),
    ("cp874", "รถจักรยานยนต์ชนคนเดินเท้า"),
    ("gbk", "机动车在路口与行人相撞"),
    ("euc-jp", "交差点で歩行者と衝突した"),
])
def test_code_pages(town, encoding, text):
    town.run(town.write("note;lon;lat", f"{text};{PLACE}", encoding=encoding))
    assert {row["note"] for row in town.used()} == {text}


def test_a_header_of_two_rows(town):
    summary = town.run(town.write("Accident;;Coordinates;\r\nNumber;Date;Longitude;Latitude",
                                  f"{{a.number}};{DATE};{PLACE}"))
    assert period(summary) == town.period()


def test_thousands_in_a_file_with_decimal_commas(town):
    town.run(town.write("cost;lon;lat", "450.000;{a.lon:comma6};{a.lat:comma6}"))
    assert {row["cost"] for row in town.used()} == {450000}
