"""The regression on the Czech roads, against spatstat's lppm."""
import math
import re

from helpers import rows, run


def test_coefficients_agree_with_lppm(shared, tmp_path):
    folder, output = shared / "data" / "czech", tmp_path / "czech.gpkg"
    rasters = [word for name in ("traffic", "forest", "buildings")
               for word in ("--covariate", folder / f"{name}.tif")]
    summary = run(folder / "roadcrash.gpkg", folder / "roadcrash.gpkg", output, "--snap-distance",
                  5000, "--bandwidth", 250, "--test", "poisson", "--simulations", 200, *rasters)
    table = (shared / "reference" / "README.md").read_text().replace("−", "-")
    wanted = {term: (float(estimate), float(error)) for term, estimate, error
              in re.findall(r"^\| (\w+) \| (-?\d\S*) \| (\d\S*) \|$", table, re.MULTILINE)}
    model = rows(output, "model")
    assert [row["term"] for row in model] == list(wanted)
    for row in model:
        estimate, error = wanted[row["term"]]
        per_km = math.log(1000) if row["term"] == "intercept" else 0
        gap = (row["estimate"] - per_km - estimate) / error
        print(f"{row['term']}: {gap:+.3f} standard errors")
        assert abs(gap) < 0.1
        assert abs(row["std_error"] / error - 1) < 0.01
    assert any("K function shows clustering" in warning for warning in summary["warnings"])
