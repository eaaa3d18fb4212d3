#!/usr/bin/env bash
# Unpacks the zip that scripts/windows/build.sh made, and tests its program under Wine.
# The tests in tests/windows compare it with the Linux program in build/.
# Usage: [ROADSPOT_DATA=FOLDER] scripts/windows/test.sh [PYTEST_ARGUMENT...]
#        (default: tests/windows and tests/cli)
set -euo pipefail
# shellcheck source=scripts/windows/common.sh
source "$(dirname "$0")/common.sh"
cd "$checkout"
scripts/setup.sh test wine mingw

folder="$PWD/build-windows/Vías y tránsito"
rm -rf "$folder"
LC_ALL=C.UTF-8 /usr/bin/python3 -m zipfile --extract build-windows/roadspot-windows.zip "$folder"

export WINEPREFIX=$cache/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
export LC_ALL=C.UTF-8 ROADSPOT_EXE=$folder/roadspot/roadspot.exe
export ROADSPOT_PROGRAM=$PWD/build-windows/roadspot-under-wine
unset DISPLAY WAYLAND_DISPLAY TMPDIR
# A test's TMPDIR is meant for the program. Wine would look for its own server there.
cat >"$ROADSPOT_PROGRAM" <<'END'
#!/bin/sh
[ -z "$TMPDIR" ] || export WINETMP="Z:$TMPDIR"
exec env -u TMPDIR /usr/lib/wine/wine64 "$ROADSPOT_EXE" "$@"
END
chmod +x "$ROADSPOT_PROGRAM"

# Wine's own services would otherwise start with each run, and hold its pipes open.
mkdir -p "$WINEPREFIX"
trap 'wineserver --kill' EXIT
wineserver --persistent
WINEDEBUG=fixme-all "$ROADSPOT_PROGRAM" --version </dev/null >build-windows/wine.log 2>&1 ||
    { echo "test.sh: the program does not start; see build-windows/wine.log" >&2 && exit 1; }

(($# > 0)) || set -- tests/windows tests/cli
PYTHONPATH=tests/windows /usr/bin/python3 -m pytest -p wine_skips -ra "$@"
