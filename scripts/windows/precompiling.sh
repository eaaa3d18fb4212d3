#!/usr/bin/env bash
# A compiler launcher that parses the headers which every file of a C++ library includes only once.
# It does not optimise the files whose path matches the regular expression COLD_SOURCES.
# Usage: precompiling.sh 'HEADER...' COMPILER ARGUMENT...
set -euo pipefail
read -ra headers <<<"$1"
shift
[[ -z ${COLD_SOURCES:-} || ! ${!#} =~ $COLD_SOURCES ]] || set -- "${@/#-O1/-O0}"

# CMake ends each command with the files, starting at -MD. GCC needs one header for each set of
# options, but the folders searched may differ.
options=()
for argument; do
    [[ $argument != -MD ]] || break
    options+=("$argument")
done
header=$PWD/precompiled/$(printf '%s\n' "${options[@]}" | grep -Ev '^(-I|-isystem|/)' | cksum | tr ' ' -).h

mkdir -p precompiled
(
    flock 9
    [[ ! -e $header ]] || exit 0
    for name in "${headers[@]}"; do
        printf '#if __has_include(<%s>)\n#include <%s>\n#endif\n' "$name" "$name"
    done >"$header"
    "${options[@]}" -x c++-header "$header" -o "$header.gch" 2>/dev/null || true
) 9>"$header.lock"

# A few files must define a macro before those headers.
"$@" -include "$header" 2>/dev/null || exec "$@"
