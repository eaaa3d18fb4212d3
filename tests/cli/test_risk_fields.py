"""Which road fields risk draws on."""
import numpy as np
import pytest

from helpers import line, point, points_on_grid, roadspot, run, write_layer


def blocks_town(folder, random, name, options=(), **fields):
    """The grid with one road for each block. Accidents are four times as dense in the south."""
    ends = [((x, y), (x + 100 * east, y + 100 - 100 * east)) for y in range(0, 1200, 100)
            for x in range(0, 1200, 100) for east in (0, 1)]
    roads = write_layer(folder / f"{name}.gpkg", [line(*pair) for pair in ends], **fields)
    positions = [p for p in points_on_grid(random, 2400, 11) if p[1] < 400 or random.random() < .25]
    accidents = write_layer(folder / f"{name}_accidents.gpkg", [point(*p) for p in positions])
    return run(roads, accidents, folder / f"{name}_out.gpkg", *options)


ROWS = np.arange(288)
LABELS = {
    "row number": ("n", ROWS + 1), "in tens": ("n", 10 * ROWS), "as reals": ("n", ROWS + 1.0),
    "with gaps": ("n", np.cumsum(np.random.default_rng(1).choice([1, 1, 1, 40], 288))),
    "with a prefix": ("n", 700000 + np.cumsum(np.random.default_rng(1).integers(1, 900, 288))),
    "shared by rows": ("n", ROWS // 3), "a northing": ("n", 4.4e6 + 100.5 * (ROWS // 2)),
    "by name alone": ("FLOWSEGID", ROWS ** 2), "the plugin's": ("roadspot_copy_fid", ROWS ** 2),
}


@pytest.mark.parametrize("label", LABELS)
def test_a_row_s_label_is_no_risk_field(tmp_path, label):
    name, values = LABELS[label]
    summary = blocks_town(tmp_path, np.random.default_rng(8), "town", **{name: values.tolist()})
    assert summary.get("risk_fields") is None


def test_risk_fields_can_be_named_or_refused(tmp_path):
    traffic = (np.random.default_rng(9).lognormal(0, 0.3, 288) * np.where(ROWS < 96, 9000, 2000))
    fields = {"flow": traffic.astype(int).tolist(), "n": (ROWS + 1).tolist()}
    for name, options, wanted in (("a", [], "flow"), ("b", ["--risk-field", "none"], None),
                                  ("c", ["--risk-field", "N", "--risk-field", "flow"], "n, flow")):
        summary = blocks_town(tmp_path, np.random.default_rng(8), name, options, **fields)
        assert summary.get("risk_fields") == wanted


@pytest.mark.parametrize("field, message", [("lanes", "lanes"), ("note", "neither numbers nor")])
def test_a_risk_field_that_cannot_serve_is_refused(tmp_path, field, message):
    blocks_town(tmp_path, np.random.default_rng(8), "town", note=[f"text {i}" for i in ROWS])
    failed = roadspot("run", "--roads", tmp_path / "town.gpkg", "--accidents",
                      tmp_path / "town_accidents.gpkg", "--risk-field", field,
                      "-o", tmp_path / "x.gpkg", status=1)
    assert message in failed.stderr and "--risk-field" in failed.stderr


def test_a_road_s_own_length_is_no_risk_field(tmp_path):
    random = np.random.default_rng(10)
    lengths = random.uniform(30, 900, 150)
    roads = write_layer(tmp_path / "roads.gpkg",
                        [line((0, 200 * i), (m, 200 * i)) for i, m in enumerate(lengths)],
                        feet=(lengths / 0.3048).tolist())
    accidents = write_layer(tmp_path / "accidents.gpkg", [
        point(x, 200 * i) for i, m in enumerate(lengths) for x in random.uniform(0, m, 6)])
    assert run(roads, accidents, tmp_path / "out.gpkg").get("risk_fields") is None
