#!/usr/bin/env bash
# Configures a build folder if need be, and builds in it.
# Usage: scripts/build.sh [FOLDER [MESON_OPTION...]]     (default: build, in the project's root)
# ROADSPOT_TARGET=roadspot builds the program alone. It may name several targets.
set -euo pipefail
cd "$(dirname "$0")/.."

folder=${1:-build}
options=("${@:2}")
if [[ ! -f $folder/build.ninja ]]; then
    meson setup "$folder" "${options[@]}"
elif ((${#options[@]} > 0)); then
    meson configure "$folder" "${options[@]}"
fi
read -ra targets <<<"${ROADSPOT_TARGET:-all}"
ninja -C "$folder" "${targets[@]}"
