#!/usr/bin/env bash
# Cross-builds the static libraries of the Windows program from Debian's sources, into the cache.
# A finished library is built again only when its version or its recipe below changes.
# Usage: scripts/windows/build_libraries.sh [LIBRARY...]     (default: all)
set -euo pipefail
# shellcheck source=scripts/windows/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=scripts/debian/archive.sh
source "$checkout/scripts/debian/archive.sh"

# In the order of building: Debian's source package, its release, and the upstream version.
# Debian's own revision may move, since the archive keeps only the one with the latest fixes.
pinned=(
    "geos bookworm 3.11.1"
    "zlib bookworm 1:1.2.13.dfsg"
    "sqlite3 bookworm 3.40.1"
    "proj bookworm 9.1.1"
    "expat bookworm 2.5.0"
    "glib2.0 bookworm 2.74.6"
    "freexl bookworm 1.0.6"
    "json-c bookworm 0.16"
    "gdal bookworm 3.6.2+dfsg"
    "libdeflate bookworm 1.14"
    "libpng1.6 bookworm 1.6.39"
    "bzip2 bookworm 1.0.8"
    "xz-utils bookworm 5.4.1"
    "libzip bookworm 1.7.3"
    "gsl bookworm 2.7.1+dfsg"
    "spatialite trixie 5.1.0"
    "uchardet bookworm 0.0.7"
    "curl bookworm 7.88.1"
    "libxlsxwriter bookworm 1.1.4"
)

prefix=$WINDOWS_PREFIX
jobs=$(nproc)
cc=/usr/bin/$host-gcc-posix
flags="-DNDEBUG -w -ffunction-sections"
standard_headers="algorithm cmath cstring functional limits list map memory mutex set sstream string vector"
export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig PKG_CONFIG_PATH=

# Each recipe runs in its library's source folder.

# The large C++ libraries take twice as long to build at -O2.
with_cmake() {
    cmake -S . -B cross -G Ninja --toolchain "$windows_scripts/toolchain.cmake" \
        -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_BUILD_TYPE=Release -DBUILD_SHARED_LIBS=OFF \
        -DBUILD_TESTING=OFF -DCMAKE_C_FLAGS_RELEASE="-O2 $flags" \
        -DCMAKE_CXX_FLAGS_RELEASE="-O1 -DNDEBUG -w -Wa,-mbig-obj" "$@"
    ninja -C cross -j "$jobs" install
}

precompiling() {
    echo "-DCMAKE_CXX_COMPILER_LAUNCHER=$windows_scripts/precompiling.sh;$* $standard_headers"
}

with_configure() {
    ./configure --host="$host" --prefix="$prefix" --disable-shared --disable-dependency-tracking \
        CC="$cc" CPPFLAGS="-I$prefix/include" LDFLAGS="-L$prefix/lib" "$@"
}

# from_files LIBRARY 'HEADER...' ARGUMENT...     for those whose own build does not cross-compile
from_files() {
    local name=$1 headers
    read -ra headers <<<"$2"
    shift 2
    # shellcheck disable=SC2086
    "$cc" -c -O2 $flags -I. -I"$prefix/include" "$@"
    rm -f "$prefix/lib/lib$name.a"
    "$host-ar" rcs "$prefix/lib/lib$name.a" ./*.o
    cp "${headers[@]}" "$prefix/include"
}

# describe PACKAGE LINKER_ARGUMENTS [COMPILER_ARGUMENTS]     for pkg-config
describe() {
    printf 'Name: %s\nDescription: %s\nVersion: %s\nLibs: -L%s/lib %s\nCflags: -I%s/include %s\n' \
        "$1" "$1" "${version#*:}" "$prefix" "$2" "$prefix" "${3:-}" >"$PKG_CONFIG_LIBDIR/$1.pc"
}

build_geos() {
    with_cmake -DBUILD_GEOSOP=OFF "$(precompiling geos/geom/GeometryFactory.h iostream)"
    describe geos "-lgeos_c -lgeos -lstdc++"
}

build_zlib() {
    from_files z "zlib.h zconf.h" ./*.c
    describe zlib -lz
}

build_sqlite3() {
    ./configure --disable-tcl
    make sqlite3.c
    from_files sqlite3 "sqlite3.h sqlite3ext.h" sqlite3.c -DSQLITE_ENABLE_RTREE \
        -DSQLITE_ENABLE_COLUMN_METADATA -DSQLITE_ENABLE_MATH_FUNCTIONS -DSQLITE_USE_URI \
        -DSQLITE_MAX_VARIABLE_NUMBER=250000 -DSQLITE_LIKE_DOESNT_MATCH_BLOBS
    describe sqlite3 -lsqlite3
}

build_proj() {
    # This part finds a transformation, once for each input.
    export COLD_SOURCES=/iso19111/
    with_cmake -DBUILD_APPS=OFF -DENABLE_CURL=OFF -DENABLE_TIFF=OFF -DEXE_SQLITE3=/usr/bin/sqlite3 \
        -DNLOHMANN_JSON_ORIGIN=internal "$(precompiling)"
    describe proj "-lproj -lsqlite3 -lstdc++ -lole32 -lshell32" -DPROJ_DLL=
}

build_expat() {
    cd expat
    # Debian's fixes compare this macro with 1.
    sed -i 's/cmakedefine XML_DTD$/& 1/' expat_config.h.cmake
    with_cmake -DEXPAT_SHARED_LIBS=OFF -DEXPAT_BUILD_{TOOLS,EXAMPLES,TESTS,DOCS}=OFF
}

# Only for its copy of win-iconv, which Debian does not package: iconv on Windows' code pages.
build_glib2.0() {
    cp "$windows_scripts/iconv.h" .
    # Two libraries look for the rest of GNU libiconv, though only to ask for the locale's encoding.
    echo 'const char *locale_charset(void);' >localcharset.h
    echo 'const char *locale_charset(void) { return "UTF-8"; }' >localcharset.c
    from_files iconv "iconv.h localcharset.h" glib/win_iconv.c localcharset.c
    cp "$prefix/lib/libiconv.a" "$prefix/lib/libcharset.a"
}

build_freexl() {
    echo "#define VERSION \"$version\"" >config.h
    from_files freexl headers/freexl.h -Iheaders src/freexl.c
}

build_json-c() {
    with_cmake -DDISABLE_WERROR=ON -DBUILD_APPS=OFF
}

build_gdal() {
    # What runs once for a file, or never. Features, geometries and pixels are read by the rest.
    export COLD_SOURCES='/source/(alg|apps|frmts)/|/(gml|gpx|kml|mitab|osm|vrt|generic)/|/ogr_?(srs|spatialref)'
    COLD_SOURCES+='|/gcore/(gdal(multidim|jp2|pam|python|_md|_rat)|mdreader|overview)|/cpl_(vsil_[^w]|aws|azure|google)'
    with_cmake -DBUILD_APPS=OFF -DBUILD_PYTHON_BINDINGS=OFF -DENABLE_GNM=OFF \
        -DCMAKE_DISABLE_FIND_PACKAGE_{SWIG,Java,JNI,CSharp,Python}=ON \
        -DGDAL_USE_EXTERNAL_LIBS=OFF -DGDAL_USE_INTERNAL_LIBS=OFF \
        -DGDAL_USE_{TIFF,GEOTIFF}_INTERNAL=ON -DGDAL_USE_{EXPAT,FREEXL,GEOS,ICONV,JSONC,SQLITE3,ZLIB}=ON \
        -DEXPAT_USE_STATIC_LIBS=ON -D{GDAL,OGR}_BUILD_OPTIONAL_DRIVERS=OFF \
        -DGDAL_ENABLE_DRIVER_AAIGRID=ON \
        -DOGR_ENABLE_DRIVER_{CSV,FLATGEOBUF,GML,GPKG,GPX,ODS,OPENFILEGDB,OSM,SQLITE,XLS,XLSX}=ON \
        -DSQLite3_HAS_{COLUMN_METADATA,MUTEX_ALLOC,RTREE}=ON -DGDAL_OBJECT_LIBRARIES_POSITION_INDEPENDENT_CODE=OFF \
        "$(precompiling cpl_port.h cpl_string.h gdal_priv.h)"
    describe gdal "-lgdal -lproj -lgeos_c -lgeos -lsqlite3 -lexpat -lfreexl -liconv -ljson-c -lz \
-lstdc++ -lws2_32 -lpsapi -lwbemuuid -lole32 -loleaut32 -lshell32"
}

build_libdeflate() {
    from_files deflate libdeflate.h lib/*.c lib/x86/*.c
}

build_libpng1.6() {
    cp scripts/pnglibconf.h.prebuilt pnglibconf.h
    rm pngtest.c
    from_files png "png.h pngconf.h pnglibconf.h" png*.c
    describe libpng "-lpng -lz"
}

build_bzip2() {
    from_files bz2 bzlib.h blocksort.c huffman.c crctable.c randtable.c compress.c decompress.c bzlib.c
}

build_xz-utils() {
    with_configure CFLAGS="-O2 $flags" --disable-{nls,threads}
    make -C src/liblzma -j "$jobs" install
    describe liblzma -llzma -DLZMA_API_STATIC
}

build_libzip() {
    CFLAGS=-DLZMA_API_STATIC with_cmake -DBUILD_{TOOLS,REGRESS,EXAMPLES,DOC}=OFF \
        -DENABLE_{COMMONCRYPTO,GNUTLS,MBEDTLS,OPENSSL,WINDOWS_CRYPTO}=OFF
    describe libzip "-lzip -lbz2 -llzma -lz" -DZIP_STATIC
}

# Only the parts that we call and those that they call, which are under half of it.
build_gsl() {
    local part parts=(sys err complex block vector matrix permutation sort cblas blas linalg poly
        specfunc rng randist cdf statistics min roots multimin integration)
    with_configure CFLAGS="-O2 $flags"
    make -C gsl
    for part in "${parts[@]}"; do
        make -C "$part" -j "$jobs"
    done
    mkdir -p "$prefix/include/gsl"
    cp gsl/*.h "$prefix/include/gsl"
    # The parts have files of the same name, which would replace each other in the archive.
    for part in */*.o; do
        cp "$part" "${part/\//-}"
    done
    from_files gsl gsl_version.h version.c
    describe gsl -lgsl
}

# We call it only to make the tables and triggers of a SpatiaLite output.
build_spatialite() {
    # It makes this optional table even when it is built without the module for it.
    sed -i 's/strcat (sql, "USING VirtualKNN2()")/strcpy (sql, "SELECT 1")/' src/spatialite/spatialite.c
    with_configure CFLAGS="-O0 $flags" ac_cv_func_{malloc,realloc}_0_nonnull=yes \
        --disable-{proj,geos,freexl,epsg,rttopo,libxml2,minizip,gcp,knn,examples,mathsql}
    make -C src -j "$jobs" install
    describe spatialite "-lspatialite -lsqlite3 -liconv -lz"
}

build_uchardet() {
    with_cmake -DBUILD_BINARY=OFF -DBUILD_STATIC=ON
    describe uchardet "-luchardet -lstdc++" "-I$prefix/include/uchardet"
}

# Schannel trusts the certificates that Windows trusts, an office's own among them.
build_curl() {
    with_cmake -DBUILD_CURL_EXE=OFF -DHTTP_ONLY=ON -DCURL_USE_SCHANNEL=ON -DCURL_ZLIB=ON \
        -DCURL_USE_{LIBPSL,LIBSSH2,OPENSSL}=OFF -DENABLE_UNICODE=ON -DPICKY_COMPILER=OFF
    describe libcurl "-lcurl -lz -lws2_32 -lcrypt32 -lbcrypt" -DCURL_STATICLIB
}

build_libxlsxwriter() {
    from_files xlsxwriter include/xlsxwriter.h -Iinclude -DNOCRYPT -DNOUNCRYPT src/*.c \
        third_party/minizip/{ioapi,iowin32,zip}.c third_party/{md5/md5,tmpfileplus/tmpfileplus}.c
    cp -r include/xlsxwriter "$prefix/include"
    describe xlsxwriter "-lxlsxwriter -lz"
}

fetch() {
    local offered
    [[ -v archive_options ]] || open_archive "$cache/apt" deb-src bookworm trixie
    archive_get source --only-source --download-only "$name/$release"
    offered=$(sed -n 's/^Version: //p' ./*.dsc | head -n 1)
    if [[ ${offered%-*} != "$version" ]]; then
        echo "Debian $release now has $name $offered, not $version. Review it and pin that." >&2
        return 1
    fi
    dpkg-source --no-check --extract ./*.dsc source
    cp source/debian/copyright "$prefix/licences/$name.txt"
    echo "$name $offered" >"$prefix/versions/$name"
}

build() {
    local name=$1 release=$2 version=$3 recipe work=$cache/work/$1
    recipe=$(declare -f "build_$name" && echo "$version")
    [[ ! -e $cache/done/$name || $(<"$cache/done/$name") != "$recipe" ]] || return 0
    echo "Building $name $version (at $SECONDS s; the log is $work.log)"
    mkdir -p "$work"
    cd "$work"
    # An interrupted build carries on from where it stopped.
    [[ -e source/debian && -e $prefix/versions/$name ]] || fetch >"$work.log"
    (cd source && "build_$name") >>"$work.log" 2>&1
    echo "$recipe" >"$cache/done/$name"
    cd "$cache"
    rm -rf "$work"
}

mkdir -p "$cache/done" "$prefix"/{include,lib/pkgconfig,licences,versions}
for library in "${pinned[@]}"; do
    read -r name release version <<<"$library"
    if (($# == 0)) || [[ " $* " == *" $name "* ]]; then
        build "$name" "$release" "$version"
    fi
done
