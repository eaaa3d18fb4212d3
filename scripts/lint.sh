#!/usr/bin/env bash
# Checks the format and lints the given files, or every file of the project.
# Usage: scripts/lint.sh [FILE...]
set -euo pipefail

files=()
root=$(realpath "$(dirname "$0")/..")
for file in "$@"; do
    [[ -f $file ]] || { echo "lint.sh: $file is not a file" >&2 && exit 2; }
    files+=("$(realpath --relative-to="$root" "$file")")
done
cd "$root"
scripts/setup.sh lint
if (($# == 0)); then
    listing=$(git ls-files --cached --others --exclude-standard)
    mapfile -t files <<<"$listing"
fi

c_files=() c_sources=() shell_files=() python_files=()
declare -A python_source_folders=()
for file in "${files[@]}"; do
    [[ -f $file ]] || continue
    case $file in
    */windows/*.c) c_files+=("$file") ;; # The Linux build does not say how to compile these.
    *.c) c_files+=("$file") c_sources+=("$file") ;;
    *.h) c_files+=("$file") ;;
    *.sh | *.bash | .ci/run) shell_files+=("$file") ;;
    tests/*.py) python_files+=("$file") ;;
    *.py) python_files+=("$file") python_source_folders[$(dirname "$file")]=1 ;;
    esac
done

failed=()
check() {
    "${@:2}" || failed+=("$1")
}

# Headers are checked through the sources that include them.
tidy() {
    scripts/setup.sh build && scripts/build.sh >&2 && /usr/bin/python3 scripts/lint/tidy.py "$@"
}

((${#c_files[@]} == 0)) || check clang-format clang-format --dry-run --Werror "${c_files[@]}"
((${#c_sources[@]} == 0)) || check clang-tidy tidy "${c_sources[@]}"
((${#shell_files[@]} == 0)) || check shellcheck shellcheck --external-sources "${shell_files[@]}"
((${#python_files[@]} == 0)) || check flake8 /usr/bin/python3 -m flake8 "${python_files[@]}"
# One folder at a time, since scripts in different folders may share a module name.
for folder in "${!python_source_folders[@]}"; do
    check "mypy ($folder)" /usr/bin/python3 -m mypy --no-error-summary "$folder"/*.py
done

if ((${#failed[@]} > 0)); then
    echo "lint.sh: failed: ${failed[*]}" >&2
    exit 1
fi
