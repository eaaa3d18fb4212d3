#!/usr/bin/env bash
# Prints the line coverage of each folder of src/ by the unit and command-line tests, and writes
# build-coverage/html/index.html.
# Usage: scripts/coverage.sh [PYTEST_OPTION...]
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh build test coverage
scripts/build.sh build-coverage -Db_coverage=true -Doptimization=1 \
    -Ddebug=false -Dc_args=-fprofile-update=atomic
cd build-coverage
find . -name '*.gcda' -delete
status=0
# The counters' own code is linked into this library, and it can print and exit.
../scripts/run_tests.sh build-coverage --timeout-multiplier=10 -- tests/cli \
    --deselect tests/cli/test_layering.py::test_the_library_cannot_exit_or_print "$@" || status=$?

mkdir -p html
gcovr --root .. --filter ../src/ -j "$(nproc)" --csv lines.csv --html-details html/index.html .
awk -F, 'function show(name, covered, lines) {
        return sprintf("%-12s %5.1f%% of %d lines", name, 100 * covered / lines, lines)
    }
    NR > 1 && $2 > 0 {
        split($1, path, "/")
        lines[path[2]] += $2; covered[path[2]] += $3; all += $2; all_covered += $3
    }
    END {
        for (folder in lines) print show(folder, covered[folder], lines[folder]) | "sort"
        close("sort")
        print show("all", all_covered, all)
    }' lines.csv
exit "$status"
