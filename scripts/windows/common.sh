# shellcheck shell=bash disable=SC2034
# What the scripts of the Windows build share. Everything that they make is kept in the cache.
windows_scripts=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
checkout=$(realpath "$windows_scripts/../..")
cache=${ROADSPOT_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/roadspot}/windows
host=x86_64-w64-mingw32
export WINDOWS_PREFIX=$cache/prefix
