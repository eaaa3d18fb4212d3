#!/usr/bin/env bash
# Installs what is missing, builds roadspot and runs the tests.
# Usage: [ROADSPOT_DATA=FOLDER] scripts/test.sh [PYTEST_OPTION...]
# FOLDER holds data/ and reference/. Without it, the tests on real data report a skip.
set -euo pipefail

if [[ -n ${ROADSPOT_DATA:-} ]]; then
    if [[ ! -d $ROADSPOT_DATA/data || ! -d $ROADSPOT_DATA/reference ]]; then
        echo "test.sh: ROADSPOT_DATA=$ROADSPOT_DATA must hold data/ and reference/" >&2
        exit 2
    fi
    ROADSPOT_DATA=$(realpath "$ROADSPOT_DATA")
fi
cd "$(dirname "$0")/.."

# The slurm group is left out because its packages enable daemons. Its test skips without them.
scripts/setup.sh build test nightly package desktop
scripts/build.sh
meson test -C build --print-errorlogs
/usr/bin/python3 -m pytest tests -ra "$@"
