"""A URL gives every row, or the run fails and the output stays."""
import gzip
import io
import json
import signal
import subprocess
import zipfile

import pytest
from helpers import PROGRAM, geometries, grid, query, roadspot, run_table, write_layer
from portals import Portal, as_csv, as_esri, as_geojson

ARCGIS = "/rest/services/crashes/FeatureServer/0"
SERVICES = [ARCGIS + "/query?where=1=1&outFields=*&f=geojson", "/resource/abcd-1234.csv",
            "/api/3/action/datastore_search?resource_id=x&limit=5",
            "/wfs?service=WFS&request=GetFeature&version=2.0.0&typeNames=c:crash",
            "/collections/crashes/items"]
OTHER_FORMS = [ARCGIS, ARCGIS + "/query?where=ref > 0&resultOffset=0&resultRecordCount=10&f=pjson",
               "/rest/services/old/MapServer/0", "/resource/abcd-1234.json?$limit=1000",
               "/resource/abcd-1234.geojson", "/resource/abcd-1234.csv?$query=SELECT *",
               "/wfs?SERVICE=WFS&typeName=c:crash&outputFormat=application/json",
               "/resource/abcd-1234.csv?unended=1", "WFS:/wfs", "OAPIF:/", "/collections/crashes"]


@pytest.fixture(name="portal")
def portal_fixture(monkeypatch, tmp_path):
    (tmp_path / "temp").mkdir()
    for name, value in (("GDAL_HTTP_RETRY_DELAY", "0"), ("no_proxy", "127.0.0.1"),
                        ("TMPDIR", str(tmp_path / "temp"))):
        monkeypatch.setenv(name, value)
    with Portal() as portal:
        yield portal
    assert not list((tmp_path / "temp").iterdir())


@pytest.fixture(name="arguments")
def arguments_fixture(tmp_path):
    roads = write_layer(tmp_path / "roads.shp", grid())
    return ["run", "--roads", roads, "--k", "5", "--threads", "1", "-o", tmp_path / "out.gpkg"]


def address(portal, form):
    prefix, slash, path = form.partition("/")
    return prefix + portal.url + slash + path


def assert_whole(portal, output):
    found = query(output, "SELECT ref, note, status FROM accidents")
    assert [(int(row["ref"]), row["note"], row["status"]) for row in found] \
        == [(row["ref"], row["note"], "ok") for row in portal.rows]
    assert run_table(output)["last_date"] == portal.rows[-1]["date"]
    last = geometries(output, "accidents")[-1]
    last.TransformTo(last.GetSpatialReference().CloneGeogCS())
    assert last.GetPoint_2D() == pytest.approx(
        (portal.rows[-1]["longitude"], portal.rows[-1]["latitude"]), abs=1e-6)


@pytest.mark.parametrize("form", OTHER_FORMS)
def test_every_page_arrives(portal, arguments, form):
    assert "one page" not in roadspot(*arguments, "--accidents", address(portal, form)).stderr
    assert_whole(portal, arguments[-1])


@pytest.mark.parametrize("form", SERVICES)
def test_passing_faults_lose_no_row(portal, arguments, form, monkeypatch):
    monkeypatch.setenv("GDAL_HTTP_MAX_RETRY", "5")
    portal.faults = ["error", (429, {"Retry-After": "0"}), (503, {}), "cut", "cut unannounced"]
    roadspot(*arguments, "--accidents", portal.url + form)
    assert not portal.faults
    assert_whole(portal, arguments[-1])


@pytest.mark.parametrize("form", SERVICES)
def test_lasting_faults_fail_and_write_nothing(portal, arguments, form):
    def refusal():
        return roadspot(*arguments, "--accidents", portal.url + form, status=1).stderr

    for fault, cause in (("error", "error 500"), ((429, {}), "HTTP 429"), ("cut", "cut short"),
                         ((403, {}), "HTTP 403"), ((429, {"Retry-After": "9000"}), "9000 s")):
        portal.faults = [fault] * 4
        message = refusal()
        assert cause in message and "page 2" in message and portal.url in message
    portal.faults, portal.uncounted = [], 1
    assert "counts 2,501 rows, but sent 2,500" in refusal()
    portal.uncounted, portal.ignores_offset = 0, True
    assert "rows would be missing" in refusal()
    assert not arguments[-1].exists()


def test_a_hang_times_out(portal, arguments, monkeypatch):
    monkeypatch.setenv("GDAL_HTTP_TIMEOUT", "1")
    monkeypatch.setenv("GDAL_HTTP_MAX_RETRY", "0")
    portal.files["/a.csv"], portal.faults = (200, {}, ""), ["hang"]
    assert "timed out" in roadspot(*arguments, "--accidents", portal.url + "/a.csv",
                                   status=1).stderr


def test_a_hang_on_page_2_keeps_the_earlier_output(portal, arguments, monkeypatch):
    roadspot(*arguments, "--accidents", portal.url + SERVICES[0])
    earlier = arguments[-1].read_bytes()
    monkeypatch.setenv("GDAL_HTTP_TIMEOUT", "2")
    monkeypatch.setenv("GDAL_HTTP_MAX_RETRY", "0")
    for form in SERVICES:
        portal.faults = ["hang"]
        message = roadspot(*arguments, "--accidents", portal.url + form, status=1).stderr
        assert "timed out" in message and "page 2" in message
        assert arguments[-1].read_bytes() == earlier


@pytest.mark.parametrize("threads", ["1", "2"])
def test_a_stop_ends_the_wait(portal, arguments, threads):
    portal.faults = ["hang"]
    command = [PROGRAM, *arguments, "--threads", threads, "--accidents", portal.url + SERVICES[1]]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert portal.hanging.wait(60)
        process.send_signal(signal.SIGTERM)
        assert "stopped" in process.communicate()[1]
    assert process.returncode == 1 and len(portal.requests) == 3


def zipped(name, text):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(name, text)
    return packed.getvalue()


@pytest.mark.parametrize("path, headers, pack", [
    ("/views/abcd-1234/rows.csv", {}, str),
    ("/crashes.zip", {}, lambda text: zipped("crashes.csv", text)),
    ("/export.php", {}, lambda text: "Crashes of the city\n\n" + text),
    ("/download", {}, lambda text: gzip.compress(text.encode())),
    ("/a.csv.gz", {"Content-Encoding": "gzip"}, lambda text: gzip.compress(text.encode())),
    ("/get", {"Content-Disposition": 'attachment; filename="../../a.csv"'}, str)])
def test_a_url_gives_what_the_file_gives(portal, arguments, path, headers, pack):
    portal.files = {path: (200, headers, pack(as_csv(portal.rows))),
                    "/moved": (302, {"Location": path + "?accessType=DOWNLOAD"}, "")}
    portal.faults = [None, "cut"]
    roadspot(*arguments, "--accidents", portal.url + "/moved")
    assert_whole(portal, arguments[-1])


def test_a_shapefile_comes_with_its_other_files(portal, arguments, tmp_path):
    portal.files = {f"/{part.name}": (200, {}, part.read_bytes())
                    for part in tmp_path.glob("roads.*")}
    arguments[2] = portal.url + "/roads.shp"
    roadspot(*arguments, "--accidents", portal.url + SERVICES[1])
    assert_whole(portal, arguments[-1])


@pytest.mark.parametrize("form, cause", [
    ("/absent.csv", "HTTP 404"), ("/login.csv", "a web page"), ("/bare.csv", "no columns of coord"),
    ("/resource/abcd-1234.csv?$offset=1000", "later page"),
    ("/rest/services/crashes/FeatureServer", "Crashes, Signs")])
def test_a_refusal_names_the_url_and_the_cause(portal, arguments, form, cause):
    portal.files = {"/login.csv": (200, {}, "<!DOCTYPE html><p>Sign in"),
                    "/bare.csv": (200, {}, "a,b\nc,d\n")}
    message = roadspot(*arguments, "--accidents", portal.url + form, status=1).stderr
    assert f"{portal.url}{form}: " in message and cause in message and "temp" not in message


def test_one_saved_page_is_refused_or_warned_of(portal, arguments, tmp_path):
    saved, table = tmp_path / "saved.json", tmp_path / "saved.csv"
    for answer in (as_esri(portal.rows[:900], exceededTransferLimit=True),
                   as_geojson(portal.rows[:900], properties={"exceededTransferLimit": True})):
        saved.write_text(json.dumps(answer, indent=1))
        assert "exceededTransferLimit" in roadspot(*arguments, "--accidents", saved,
                                                   status=1).stderr
    saved.write_text(json.dumps(as_geojson(portal.rows[:900], exceededTransferLimit=False,
                                           numberMatched=2500)))
    assert "2,500 matched" in roadspot(*arguments, "--accidents", saved).stderr
    for count in (1000, 1001, 2000):
        table.write_text(as_csv(portal.rows[:count]))
        assert ("one page" in roadspot(*arguments, "--accidents", table).stderr) == (count != 1001)


def test_tokens_are_sent_but_never_shown(portal, arguments, tmp_path):
    url = portal.url.replace("//", "//me:s3cret@") + ARCGIS + "?token=s3cret&$$app_token=s3cret"
    done = roadspot(*arguments, "--accidents", url, "--json", "--report", tmp_path / "out.html")
    assert all(sent["token"] == "s3cret" for _, sent in portal.requests)
    portal.faults = ["error"] * 4
    failed = roadspot(*arguments, "--accidents", url, status=1)
    assert "Failed for ******" in failed.stderr
    assert "s3cret" not in done.stdout + done.stderr + failed.stderr
    assert all(b"s3cret" not in path.read_bytes() for path in tmp_path.glob("out.*"))


def test_a_known_digest_leaves_the_output_until_the_data_change(portal, arguments):
    output, source = arguments[-1], ["--accidents", portal.url + SERVICES[3]]
    roadspot(*arguments, *source)
    known, before = ["--skip-digest", run_table(output)["feed_digest"]], output.stat().st_mtime_ns
    assert json.loads(roadspot(*arguments, *source, *known, "--json").stdout)["skipped"]
    assert output.stat().st_mtime_ns == before
    portal.rows[2400]["note"] = "corrected"
    roadspot(*arguments, *source, *known)
    assert_whole(portal, output)
