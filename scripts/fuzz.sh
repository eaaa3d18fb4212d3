#!/usr/bin/env bash
# Runs the fuzz targets of tests/fuzz under ASan and UBSan, one at a time, and stops at a fault.
# What they learn and any failing input stay in build-fuzz/TARGET.
# Usage: scripts/fuzz.sh [SECONDS [TARGET...]]     (default: 600 seconds for each target)
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=${1:-600}
targets=("${@:2}")
if ((${#targets[@]} == 0)); then
    targets=(tests/fuzz/seeds/*)
    targets=("${targets[@]##*/}")
fi

scripts/setup.sh build fuzz
if [[ ! -f build-fuzz/build.ninja ]]; then
    CC=clang meson setup build-fuzz -Doptimization=1 -Db_sanitize=address,undefined -Db_lundef=false \
        -Dc_args="-fsanitize=fuzzer-no-link,float-cast-overflow -fno-sanitize-recover=all"
fi
for target in "${targets[@]}"; do
    ninja -C build-fuzz "tests/fuzz/fuzz_$target"
    mkdir -p "build-fuzz/$target/corpus"
    "build-fuzz/tests/fuzz/fuzz_$target" -max_total_time="$seconds" -max_len=4096 -timeout=60 \
        -print_final_stats=1 -artifact_prefix="build-fuzz/$target/" \
        "build-fuzz/$target/corpus" "tests/fuzz/seeds/$target"
done
