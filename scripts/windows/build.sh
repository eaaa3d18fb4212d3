#!/usr/bin/env bash
# Cross-builds roadspot-windows.zip and roadspot-qgis-windows.zip, in build-windows/.
# The first run also builds the libraries, into the cache; later ones take a few minutes.
set -euo pipefail
# shellcheck source=scripts/windows/common.sh
source "$(dirname "$0")/common.sh"
cd "$checkout"

scripts/setup.sh build mingw windows
scripts/windows/build_libraries.sh
ln -sfn /usr/include/Random123 "$WINDOWS_PREFIX/include/Random123"
# Meson would otherwise find the compiler's DLL, which Windows does not have.
ln -sf "$("$host-g++-posix" -print-file-name=libstdc++.a)" "$WINDOWS_PREFIX/lib"

mkdir -p build-windows
# The stack is as large as on Linux.
cat >build-windows/cross.ini <<END
[binaries]
c = '$host-gcc-posix'
ar = '$host-ar'
strip = '$host-strip'
windres = '$host-windres'
pkgconfig = 'pkg-config'

[properties]
pkg_config_libdir = '$WINDOWS_PREFIX/lib/pkgconfig'

[built-in options]
c_args = ['-isystem', '$WINDOWS_PREFIX/include']
c_link_args = ['-L$WINDOWS_PREFIX/lib', '-static', '-s', '-Wl,--stack,8388608']

[host_machine]
system = 'windows'
cpu_family = 'x86_64'
cpu = 'x86_64'
endian = 'little'
END
[[ -f build-windows/build.ninja ]] ||
    meson setup build-windows --cross-file build-windows/cross.ini -Ddebug=false -Dwerror=true
ninja -C build-windows
scripts/windows/package.py build-windows "$WINDOWS_PREFIX"
