#!/usr/bin/env bash
# Runs a command on Debian 13, with its GDAL 3.10 and QGIS 3.40. Run it as root.
# There this checkout is /roadspot, the working folder, and ROADSPOT_DATA is /data.
# Debian 13 is installed once, into the cache, from the archive that apt is set up for.
# Usage: [ROADSPOT_DATA=FOLDER] scripts/debian/on_13.sh COMMAND [ARGUMENT...]
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/debian/archive.sh
source scripts/debian/archive.sh
root=${ROADSPOT_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/roadspot}/debian-13

install_system() {
    scripts/setup.sh debian13
    mkdir -p "$(dirname "$root")"
    rm -rf --one-file-system "$root.part"
    # How apt reaches the archive here holds there too.
    mmdebstrap --variant=apt --dpkgopt=force-unsafe-io \
        --dpkgopt='path-exclude=/usr/share/doc/*' --dpkgopt='path-exclude=/usr/share/qgis/i18n/*' \
        --aptopt="$(apt-config dump Acquire::{Check-Valid-Until,Check-Date,http::Proxy,https::Proxy})#" \
        trixie "$root.part" "deb $(archive_address) trixie main"
    mv "$root.part" "$root"
}

# The mounts are private to the command, and end with it.
inside() {
    cp --dereference /etc/hosts /etc/resolv.conf "$root/etc"
    mkdir -p "$root"/{roadspot,data}
    # shellcheck disable=SC2016
    unshare --mount bash -euc '
        root=$1
        mount --bind . "$root/roadspot"
        mount --rbind /dev "$root/dev"
        mount --rbind /proc "$root/proc"
        [[ -z ${ROADSPOT_DATA:-} ]] || mount --bind -o ro "$ROADSPOT_DATA" "$root/data"
        exec chroot "$root" env -i -C /roadspot HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin \
            ${ROADSPOT_DATA:+ROADSPOT_DATA=/data} ROADSPOT_PROGRAM=/roadspot/build-debian-13/roadspot \
            PYTHONPYCACHEPREFIX=/var/cache/python DEBIAN_FRONTEND=noninteractive "${@:2}"
    ' inside "$root" "$@"
}

[[ -d $root ]] || install_system
inside scripts/setup.sh build test nightly qgis ccache
inside "$@"
