#!/usr/bin/env bash
# Installs the Debian or Ubuntu packages that are missing, as root or through sudo.
# Usage: scripts/setup.sh [GROUP...]     (default: build; docs/install.md lists the groups)
set -euo pipefail

# libgdal-dev brings libcurl's headers. Their flavours conflict, so none is named here.
declare -A groups=(
    [build]="gcc libc6-dev meson ninja-build pkg-config python3 libgdal-dev libgeos-dev libproj-dev
             libsqlite3-dev libspatialite-dev libgsl-dev librandom123-dev libjson-c-dev
             libpng-dev libzip-dev libdeflate-dev libcmocka-dev libuchardet-dev
             libxlsxwriter-dev liblzma-dev libbz2-dev gettext libjs-leaflet locales"
    [nightly]="snakemake"
    [package]="dpkg-dev binutils"
    [quick]="python3-pytest python3-pytest-xdist python3-numpy python3-scipy python3-shapely
             python3-gdal"
    [test]="git gdal-bin man-db"
    [oldest]="gcc-11 clang-14 libomp-14-dev"
    [coverage]="gcovr"
    [qgis]="qgis python3-qgis fonts-dejavu-core"
    [desktop]="chromium poppler-utils libreoffice-calc-nogui"
    [ccache]="ccache"
    [mingw]="gcc-mingw-w64-x86-64-posix"
    [windows]="g++-mingw-w64-x86-64-posix cmake make tcl sqlite3 dpkg-dev proj-data
               python3-markdown"
    # Without the preloader, one start in thousands finds Wine's fixed addresses taken, and fails.
    [wine]="wine wine64 wine64-preloader"
    [debian13]="mmdebstrap"
    [slurm]="slurmctld slurmd slurm-client munge"
    [lint]="git clang clang-format clang-tidy libomp-dev shellcheck flake8 mypy python3-numpy"
    [fuzz]="clang libclang-rt-dev libomp-dev"
    [benchmark]="gdal-bin time python3-numpy python3-scipy python3-gdal r-base-core r-cran-sf r-cran-spatstat"
)
groups[test]+=" ${groups[quick]}"
groups[desktop]+=" ${groups[qgis]}"
# Other builds of Node.js bring their own npm, and conflict with Debian's.
command -v npm >/dev/null || groups[desktop]+=" npm"
# Ubuntu ships chromium only as a snap, and its older releases have clang's runtime inside clang.
optional=" chromium libclang-rt-dev "

fail() {
    echo "setup.sh: $*" >&2
    exit 1
}

is_installed() {
    [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null) == installed* ]]
}

is_offered() {
    [[ $(LC_ALL=C apt-cache policy "$1") =~ Candidate:\ [0-9] ]]
}

apt_get() {
    local as_root=()
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get --quiet --yes -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 "$@"
}

# Debian has no axe-core, with which the browser tests check the report's accessibility.
fetch_axe() {
    local folder
    folder=$(dirname "$0")/../build-axe
    [[ " ${wanted[*]} " != *" chromium "* || -f $folder/node_modules/axe-core/axe.min.js ]] ||
        npm install --prefix "$folder" --no-audit --no-fund --ignore-scripts axe-core@4.10.3
}

wanted=()
for group in "${@:-build}"; do
    [[ -v groups[$group] ]] || fail "no group '$group'; the groups are: ${!groups[*]}"
    read -ra packages <<<"${groups[$group]//$'\n'/ }"
    wanted+=("${packages[@]}")
done
command -v apt-get >/dev/null ||
    fail "this is not Debian or Ubuntu; install your system's equivalents of: ${wanted[*]}"

missing=()
for package in "${wanted[@]}"; do
    # A -nogui package would push out the full one, which serves as well.
    is_installed "$package" || is_installed "${package%-nogui}" || missing+=("$package")
done
((${#missing[@]} > 0)) || { fetch_axe; exit; }
((EUID == 0)) || command -v sudo >/dev/null ||
    fail "sudo is missing; as root, run: apt-get install ${missing[*]}"

# One broken third-party source fails the update, although the packages may be within reach.
apt_get update || echo "setup.sh: going on with the package lists at hand" >&2
offered=()
for package in "${missing[@]}"; do
    if [[ $optional == *" $package "* ]] && ! is_offered "$package"; then
        echo "setup.sh: $package is not offered here; going on without it" >&2
    else
        offered+=("$package")
    fi
done
apt_get install --no-install-recommends --no-remove "${offered[@]}"
fetch_axe
