#!/usr/bin/env bash
# Builds this checkout on Debian 13, in build-debian-13/, and tests it there. Run it as root.
# Usage: [ROADSPOT_DATA=FOLDER] scripts/debian/test_on_13.sh [PYTEST_ARGUMENT...]
#        (default: the command-line and QGIS tests)
set -euo pipefail
cd "$(dirname "$0")/../.."
on_13=scripts/debian/on_13.sh

[[ -f build-debian-13/build.ninja ]] ||
    $on_13 meson setup build-debian-13 -Dwerror=true -Doptimization=2 -Ddebug=false
$on_13 meson compile -C build-debian-13 roadspot:executable roadspot:shared_library
(($# > 0)) || set -- tests/cli tests/qgis --ignore tests/qgis/test_report_in_chromium.py
$on_13 python3 -m pytest -p no:cacheprovider -ra "$@"
