#!/usr/bin/env bash
# Installs what is missing, builds roadspot and runs it on the synthetic sample town.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh build
ROADSPOT_TARGET=roadspot scripts/build.sh

echo
build/roadspot run --roads sample_data/roads.shp --accidents sample_data/accidents.csv \
    --zones sample_data/districts.geojson --date-field date --backtest-from 2025-01-01 \
    --report demo.html -o demo.gpkg

cat <<END

That was a synthetic town (see sample_data/README.md). Now open:
  $PWD/demo.html   in a browser: the map and the places to fix
  $PWD/demo.gpkg   in QGIS (Project > Open From > GeoPackage): every layer, already styled
For your own data, start from: build/roadspot run --help
END
