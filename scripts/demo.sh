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
cat > docs/qgis.md <<'E'
# QGIS

An output opens in QGIS as a finished map with an atlas, and a plugin runs roadspot from the
Processing Toolbox. Both are tested with QGIS 3.22 and 3.40 on Linux. The plugin is also written for
QGIS 4 (Qt 6) and for QGIS on Windows, but has not been run in either.

![The synthetic sample town in QGIS](images/sample-map.png)

## Open a result

Choose Project > Open From > GeoPackage, pick the file, then the project `roadspot`.

| To | Do |
|---|---|
| See the accidents | Zoom in. Fatal ones appear at 1:15,000, and all at 1:6,000 |
| Go to one of the first ten hotspots, or to a region of a merge | Browser panel > Spatial Bookmarks > Project Bookmarks |
| List a hotspot's accidents, patterns and years | Click it with Identify Features, and open its form |
| See the risk on every road, or the paper's map | Choose a map theme, under the eye above the layer list |
| Print a page for each hotspot | Project > Layouts, then Atlas > Export Atlas as PDF |
| Use the layers in your own project | Drag the file into QGIS. Their styles come with them |

The project opens where nearly all accidents lie, and Zoom Full shows all the roads. `--language`
sets the language of legends, field names and the atlas. The translations are model-written. The
project's layers are read-only, since the next run replaces the file.

A SpatiaLite output has the styles, but QGIS reads no project from that format. A merged file in
degrees is shown in Web Mercator.

### Moving and renaming

You can move or copy the file, but **its project needs the file's name**, because QGIS finds data by
name alone. After a rename, the map stays empty and says which name it needs. It never shows another
run's file that has taken that name: the filter on each layer sees to that, so leave it in place.

Give the file its name back, in a folder of its own, or drag it into a new project. Dragging is also
the way to build a project that follows a file which is replaced every night. A copy of our project
stays tied to its one run.

## What the map shows

| Theme | Shows |
|---|---|
| Places to fix | Hotspots and corridors over grey roads. The project opens on this |
| Risk on every road | Hotspots over roads coloured by `risk` |
| Features, clutter and intensity | Every accident by its [class](methods.md) or the reason it was set aside, over roads coloured by `intensity` |

| Layer | Style |
|---|---|
| `hotspots` | Dark red for the first ten, pink to rank 50, and thin after that. More ranks are labelled as you zoom in. With `--previous`, new ones are violet and `hotspots_gone` is grey |
| `corridors` | Amber bands, stronger for the first ten |
| `accidents` | Those that were used. Accidents too close to tell apart become one dark disc with their number. A black diamond marks a death |
| `envelope` | A pale green band under road with a significant excess |
| `treatments` | Blue, brown or grey, by the verdict on their type. The legend gives each type's effect. A label gives a site's own effect only where that is beyond chance |
| `treatment_accidents` | Before, during and after the works, from 1:6,000 |

An output of `evaluate` holds only the treated road, so add your own roads or a base map under it.
Without hotspots, accidents show at every scale.

Tables and forms show rounded numbers, and words in place of codes. The file keeps the exact values,
and filters and exports use those. Symbols shrink as you zoom out, through a data-defined size.

In your own project, Properties > Style > Load Style > From Database offers the other styles: `risk`
and `intensity` for `roads`, and `accidents` (by class) and `fatal` for `accidents`.

Roads have up to five classes, with breaks from the run's own values. **The colours of two runs do
not compare; read their legends.**

| Style | Share of road length in each class, lowest first |
|---|---|
| `intensity` | About 45%, 28%, 17%, 8% and 3% |
| `risk` | About 80%, 11%, 6%, 2% and 1% |

The lowest class always reaches half the mean, so it takes more where most road has next to
nothing. The breaks are estimated from at most 4,608 pieces, and the top class is open.

### The atlas

Each A4 page has the hotspot's streets and accidents, who was hurt, its last 25 years, its forecast
and up to four patterns. A city can have thousands of hotspots. To print the first 20, tick "Filter
with" in the layout's Atlas panel and enter `rank <= 20`.

## The plugin

1. On Windows, take `roadspot-qgis-windows.zip`, which carries the program. Elsewhere,
   [install roadspot](install.md), and run `scripts/qgis/build_plugin.py` to write
   `build/roadspot-qgis.zip`.
2. In QGIS, choose Plugins > Manage and Install Plugins > Install from ZIP.
3. Open Processing Toolbox > roadspot.

| Algorithm | Id | Runs |
|---|---|---|
| Check accident data | `roadspot:check` | `roadspot check`, with its findings in the log |
| Find accident hotspots | `roadspot:run` | `roadspot run` |
| Evaluate road works | `roadspot:evaluate` | `roadspot evaluate`. Give points and lines as two layers |
| Find clusters without roads | `roadspot:planar` | `roadspot run --metric planar` |

The usual options come first. The others are under Advanced Parameters, each led by the name of its
group. The last one takes any option as a line of text, such as `id-field = none`. Conditions and
formulas are written in QGIS's editor but read by the program, so QGIS's own functions do not work.

The plugin only drives the program, and gives the same result. The log shows the command line, the
warnings and the summary. Cancel leaves an earlier result untouched and no file behind.

A layer that is a whole file is read in place. Any other is first copied as you see it: filtered,
selected, joined, edited but not saved, or from a database. `source_row` and `road_row` then count
the rows of that copy. The same goes for a layer made with Add Delimited Text Layer, which lacks any
rows that QGIS could not read. Pick the CSV file itself to have roadspot account for every row.

The program is the first of these that is set or exists:

1. The path under Settings > Options > Processing > Providers > roadspot.
2. The environment variable `ROADSPOT_PROGRAM`.
3. On Windows, the one that the plugin carries.
4. `roadspot` on the `PATH`.

On Windows it never gets QGIS's own PROJ or GDAL data, and it cannot replace a result whose layers
are open in QGIS.

### In scripts and models

```python
processing.runAndLoadResults("roadspot:run", {
    "ROADS": "roads.shp", "ACCIDENTS": "accidents.csv", "ZONES": "districts.geojson",
    "OUTPUT": "town.gpkg", "REPORT": "town.html", "TABLE": "town.xlsx"})
```

Parameters are named after the options: `SNAP_DISTANCE` is `--snap-distance`. A choice takes its
position in the dialog, from 0. `processing.algorithmHelp("roadspot:run")` lists them all. The
results are the files, `SUMMARY`, and each layer as `OUTPUT_HOTSPOTS`, `OUTPUT_ROADS` and so on.

### Publishing it

The official plugin repository needs these in `scripts/qgis/roadspot/metadata.txt`. Only the
publisher can give them. The repository takes no binaries, so upload `roadspot-qgis.zip` alone.

| Key | Give |
|---|---|
| `author` | Your name or your office's, in place of "The roadspot authors" |
| `email` | An address that reaches the maintainer |
| `homepage` | The address of this manual |
| `repository` | The address of the public source code |
| `tracker` | Where users report faults |

## Render a picture

`scripts/qgis/render_map.py` draws the project with its legend, without a screen. `--hotspot 3`
zooms to that rank's streets, `--atlas 3` draws its page, and `--theme` takes `risk` or `intensity`.
The picture above:

    build/roadspot run --roads sample_data/roads.shp --accidents sample_data/accidents.csv \
        --zones sample_data/districts.geojson -o sample.gpkg
    scripts/qgis/render_map.py sample.gpkg docs/images/sample-map.png

## Change a style

The build embeds the templates in `src/output/qgis/templates/`, in the syntax of
`src/output/view/template.h`. After a change of words, run `scripts/translations.py`.

| File | Lists |
|---|---|
| `styles.sql` | The layers, their symbols and their legends |
| `fields.sql` | Each field's name for readers, its rounding, and the words for its codes |
| `project.sql` | Themes, relations, bookmarks and the atlas's labels |
