"""Tells whether the files behind an input have changed, without reading them."""

import re
import time
from pathlib import Path

# Files that GDAL reads beside the one that is named, by what follows the stem or the whole name.
SIDECARS = {".shp", ".shx", ".dbf", ".prj", ".cpg", ".csvt", ".dat", ".map", ".id", ".mid", ".xsd",
            ".tfw", ".wld", ".hdr", ".aux.xml", "-wal"}
ARCHIVE_PREFIX = re.compile(r"^(/vsi(zip|gzip|tar|7z|rar)/\{?)+")
URL = re.compile(r"(/vsicurl(_streaming)?/|(WFS|OAPIF|CSV|ESRIJSON|GeoJSON):)?(ht|f)tps?://", re.I)


def is_url(source: str) -> bool:
    """Whether roadspot fetches it, and so can tell by itself if the data have changed."""
    return URL.match(source) is not None


def with_sidecars(path: Path) -> list[Path]:
    names = {(base + ending).lower() for base in (path.stem, path.name) for ending in SIDECARS}
    # A mere reader of a GeoPackage leaves an empty -wal.
    return [path] + [other for other in path.parent.iterdir() if other.name.lower() in names
                     and not (other.name.endswith("-wal") and other.stat().st_size == 0)]


def files_behind(source: str) -> list[Path]:
    """Empty where no file tells: a database, a URL, a VRT, or a file that is missing."""
    if ARCHIVE_PREFIX.match(source):
        inner = Path(ARCHIVE_PREFIX.sub("", source).replace("}", ""))
        return [path for path in (inner, *inner.parents) if path.is_file()]
    path = Path(source)
    if path.is_dir():
        return [inside for inside in path.rglob("*") if inside.is_file()]
    return with_sidecars(path) if path.is_file() and path.suffix.lower() != ".vrt" else []


def fingerprint(source: str) -> dict[str, list[int]]:
    """Equal on two calls only if the source is known to be unchanged."""
    try:
        states = {str(path): path.stat() for path in files_behind(source)}
    except OSError:
        states = {}  # The run will say what is wrong with it.
    # The change time also shows a file replaced by one of the same size and date.
    return ({name: [state.st_size, state.st_mtime_ns, state.st_ctime_ns]
             for name, state in states.items()} or {"unknown at": [time.time_ns()]})
