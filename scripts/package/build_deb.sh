#!/usr/bin/env bash
# Builds a .deb for this release of Debian or Ubuntu, in build-deb/, and prints its path last.
# DEBFULLNAME and DEBEMAIL name the maintainer.
set -euo pipefail
cd "$(dirname "$0")/../.."
umask 022

scripts/setup.sh build package
scripts/build.sh build-deb -Dprefix=/usr -Dstrip=true -Db_pie=true \
    -Dlibdir="lib/$(dpkg-architecture --query DEB_HOST_MULTIARCH)" \
    -Dc_args="-fstack-protector-strong -ffile-prefix-map=$(printf %q "$PWD")=." \
    -Dc_link_args=-Wl,-z,relro,-z,now
cd build-deb

version=$(./roadspot --version | awk 'NR == 1 { print $2 }')
architecture=$(dpkg --print-architecture)
maintainer="${DEBFULLNAME:-roadspot developers} <${DEBEMAIL:-roadspot@example.invalid}>"
tree=$PWD/debian/roadspot
rm -rf debian
meson install --quiet --no-rebuild --destdir "$tree"
mkdir -p "$tree/DEBIAN" "$tree/usr/share/doc/roadspot"

manuals=$tree/usr/share/man/man1
gzip -9n "$manuals/roadspot.1"
rm "$manuals/roadspot-nightly.1"
ln -s roadspot.1.gz "$manuals/roadspot-nightly.1.gz"
gzip -9n >"$tree/usr/share/doc/roadspot/changelog.gz" <<END
roadspot ($version) unstable; urgency=medium

  * Built from source. The project's git log lists the changes.

 -- $maintainer  $(date --rfc-email --date="@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END
cat >"$tree/usr/share/doc/roadspot/copyright" <<END
Copyright 2026 the roadspot developers.

roadspot is free software under the GNU General Public License, version 3 or
any later version: see /usr/share/common-licenses/GPL-3.
END

# The dependencies come from what the binaries link, so they fit the system that built them.
library=$(find "$tree/usr/lib" -type f -name 'libroadspot.so.*')
soname=$(objdump --private-headers "$library" | awk '$1 == "SONAME" { print $2 }')
chmod 644 "$library"
echo "libroadspot ${soname##*.so.} roadspot (>= $version)" >"$tree/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$tree/DEBIAN/triggers"
printf 'Source: roadspot\n\nPackage: roadspot\nArchitecture: any\n' >debian/control
depends=$(dpkg-shlibdeps -O -xroadspot "$tree/usr/bin/roadspot" "$library")

cat >"$tree/DEBIAN/control" <<END
Package: roadspot
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du --summarize --apparent-size --block-size=1K "$tree/usr" | cut -f1)
Depends: ${depends#shlibs:Depends=}
Recommends: python3, snakemake
Suggests: qgis, slurm-client
Section: science
Priority: optional
Description: find where road accidents concentrate
 Snaps accidents to a road network, tells clusters from background, ranks the
 places to fix and writes a styled GeoPackage.
 .
 This package holds the program, the QGIS plugin, the manual, a sample town,
 the C library with its header, and the workflow for nightly runs.
END
(cd "$tree" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

package=$PWD/roadspot_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$tree" "$package"
echo "$package"
