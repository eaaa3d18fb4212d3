#!/usr/bin/env bash
# Runs a build's unit tests beside pytest on its program, and fails if either does.
# Usage: scripts/run_tests.sh FOLDER [MESON_TEST_OPTION...] -- PYTEST_ARGUMENT...
set -euo pipefail
cd "$(dirname "$0")/.."

folder=$1
shift
unit_options=()
while [[ $1 != -- ]]; do
    unit_options+=("$1")
    shift
done
shift

log=$folder/unit-tests.log
meson test -C "$folder" --print-errorlogs "${unit_options[@]}" >"$log" 2>&1 &
unit_tests=$!
trap 'kill "$unit_tests" 2>/dev/null || true' INT TERM

# A file's tests stay on one worker, so that its fixtures are made once.
status=0
ROADSPOT_PROGRAM=$(realpath "$folder/roadspot") /usr/bin/python3 -m pytest -ra \
    --numprocesses "$(nproc)" --dist loadfile "$@" || status=$?
wait "$unit_tests" || status=$?
cat "$log"
((status == 0)) || echo "run_tests.sh: tests failed; see above" >&2
exit "$status"
