"""Seven real cities: the options that fit each one's earlier accidents and score its later ones."""
import json
import os
import shlex
import subprocess
from pathlib import Path
from typing import Any

PROGRAM = Path(os.environ.get("ROADSPOT_PROGRAM",
                              Path(__file__).resolve().parents[2] / "build" / "roadspot"))
STREETS = ("highway IS NOT NULL AND highway NOT IN ('footway','path','steps','cycleway',"
           "'bridleway','pedestrian','platform','service','track','proposed','construction')")

# Each city's folder, and its options there.
CITIES = {
    "bogota": "--roads roads.zip --accidents siniestros_2015_2022_sample.csv "
              "--backtest siniestros_2023.csv",
    "cambridge": "--roads centerlines.geojson --accidents crashes_2010_2016.csv "
                 "--since 2014-01-01 --backtest-from 2015-01-01",
    "medellin": "--roads roads.zip --snap-distance 30 --accidents Accidentalidad_2016.zip "
                "--backtest Accidentalidad_2017.zip",
    "manhattan": "--roads centerlines_nyc.zip --roads-where \"borough='Manhattan'\" "
                 "--accidents crashes_2020_2023.csv.gz --backtest-from 2022-07-01",
    "seattle": "--roads arterials.zip --accidents collisions.csv.gz --backtest-from 2018-01-01",
    "porto_alegre": f"--roads roads.osm.pbf --roads-layer lines --roads-where \"{STREETS}\" "
                    + " ".join(f"--{'accidents' if year < 2015 else 'backtest'} "
                               f"acidentes-{year}.csv.gz" for year in range(2010, 2017)),
    "albany": "--roads /vsizip/study.zip/study_data_lyu_sub_2019_2023.gpkg --roads-layer "
              "input_roads --accidents crashes_2014_2018.zip --backtest crashes_2019_2023.zip",
}


def run(*arguments: object, folder: Path | None = None, command: str = "run") -> Any:
    """The JSON summary of one run."""
    result = subprocess.run([str(PROGRAM), command, *map(str, arguments), "--json", "--quiet"],
                            check=False, capture_output=True, text=True, cwd=folder)
    if result.returncode:
        raise SystemExit(result.stderr)
    return json.loads(result.stdout)


def run_city(data: Path, city: str, output: Path, *options: object) -> Any:
    """`data` holds the cities' folders."""
    return run(*shlex.split(CITIES[city]), "-o", output, *options, folder=data / city)
