"""The Czech roads with their rasters, and the command that tests them."""
import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PROGRAM = Path(os.environ.get("ROADSPOT_PROGRAM", ROOT / "build" / "roadspot"))
RASTERS = ("traffic", "forest", "buildings")
BANDWIDTH, SPACING = 250, 100


def folder() -> Path:
    if "ROADSPOT_DATA" not in os.environ:
        sys.exit("Set ROADSPOT_DATA to the folder that holds data/czech; see docs/data.md.")
    return Path(os.environ["ROADSPOT_DATA"]) / "data" / "czech"


def command(accidents: Path, output: Path, model: str, *options: object) -> list[str]:
    rasters = [word for name in RASTERS for word in ("--covariate", folder() / f"{name}.tif")]
    return [str(word) for word in (
        PROGRAM, "run", "--roads", folder() / "roadcrash.gpkg", "--accidents", accidents,
        "--snap-distance", 5000, "--bandwidth", BANDWIDTH, "--test-spacing", SPACING,
        "--test", model, *rasters, "-o", output, "--quiet", *options)]
