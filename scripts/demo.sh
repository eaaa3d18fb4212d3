#!/usr/bin/env bash
# Installs what is missing, builds roadspot and runs it on the synthetic sample town.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh build
ROADSPOT_TARGET=roadspot scripts/build.sh
town=(--roads sample_data/roads.shp --accidents sample_data/accidents.csv)

echo -e "\n== Where to act. The last year is held back, to test the lists on it.\n"
build/roadspot run "${town[@]}" --zones sample_data/districts.geojson \
    --backtest-from 2025-01-01 --title "Road accidents in the sample town (synthetic)" \
    --report demo.html --table demo.xlsx -o demo.gpkg

echo -e "\n== Whether past road works worked.\n"
build/roadspot evaluate "${town[@]}" --treatments sample_data/treatments.geojson \
    --title "Road works in the sample town (synthetic)" --report demo-works.html -o demo-works.gpkg

cat <<END

That was a synthetic town. sample_data/README.md says what was planted in it.
Now open, in $PWD:
  demo.html         the report: places to fix, corridors, and a sheet for each site
  demo.xlsx         the same lists as a spreadsheet
  demo.gpkg         in QGIS (Project > Open From > GeoPackage): the map and an atlas of the sites
  demo-works.html   the effect of each type of works, with demo-works.gpkg as its map
For your own data, start with: build/roadspot check --roads FILE --accidents FILE
END
