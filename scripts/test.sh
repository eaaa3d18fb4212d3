#!/usr/bin/env bash
# Installs what is missing, builds roadspot and runs the tests.
# Usage: [ROADSPOT_DATA=FOLDER] scripts/test.sh [--quick] [PYTEST_OPTION...]
# --quick runs the unit tests and a core of the command-line tests, and installs only their needs.
# FOLDER is laid out as in docs/data.md. Without it, the tests on real data report a skip.
set -euo pipefail

if [[ -n ${ROADSPOT_DATA:-} ]]; then
    if [[ ! -d $ROADSPOT_DATA/data || ! -d $ROADSPOT_DATA/reference ]]; then
        echo "test.sh: ROADSPOT_DATA=$ROADSPOT_DATA must hold data/ and reference/" >&2
        exit 2
    fi
    ROADSPOT_DATA=$(realpath "$ROADSPOT_DATA")
fi
cd "$(dirname "$0")/.."

if [[ ${1:-} == --quick ]]; then
    shift
    scripts/setup.sh build quick
    scripts/build.sh
    scripts/run_tests.sh build --no-suite=slow -- \
        tests/cli/test_{classes,command_line,hotspots,intensity,layering,network,simulate}.py "$@"
else
    # The slurm group is left out because its packages enable daemons. Its test skips without them.
    scripts/setup.sh build test nightly package desktop
    scripts/build.sh
    scripts/run_tests.sh build -- tests "$@"
fi
