#!/usr/bin/python3
"""Packs the cross-built program into its two zips: one to unpack, and one for QGIS to install."""
import argparse
import html
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import markdown  # type: ignore[import]

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
DEBIAN_DOCS = Path("/usr/share/doc")
# What the compiler links into the program, and what comes from Debian's binary packages.
OTHER_LICENCES = {"gcc-runtime": "gcc-mingw-w64-base", "mingw-w64": "mingw-w64-common",
                  "random123": "librandom123-dev", "proj-data": "proj-data", "locales": "locales",
                  "leaflet": "libjs-leaflet"}
PAGE = """<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{title}</title><style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 54em; margin: 2em auto; padding: 0 1em }}
table {{ border-collapse: collapse }} td, th {{ border: 1px solid #ccc; padding: .3em .6em }}
pre {{ background: #f4f4f4; padding: .7em; overflow-x: auto }} img {{ max-width: 100% }}
</style>{body}</html>
"""

Files = dict[str, bytes]


def folder_files(name: str, folder: Path, pattern: str = "*") -> Files:
    found = {f"{name}/{path.relative_to(folder)}": path.read_bytes()
             for path in sorted(folder.glob(pattern)) if path.is_file()}
    if not found:
        sys.exit(f"package.py: {folder} holds no {pattern}")
    return found


def for_notepad(text: str) -> bytes:
    return text.replace("\n", "\r\n").encode()


def licences(prefix: Path) -> Files:
    versions = "".join(path.read_text("utf-8") for path in sorted((prefix / "versions").iterdir()))
    return {
        "LICENSE.txt": (ROOT / "LICENSE").read_bytes(),
        "licences/sources.txt": for_notepad(
            "roadspot.exe holds code from these Debian source packages:\n\n" + versions),
        **folder_files("licences", prefix / "licences"),
        # Debian's copyright files refer to these for the full texts.
        **folder_files("licences/common-licenses", Path("/usr/share/common-licenses")),
        **{f"licences/{name}.txt": (DEBIAN_DOCS / package / "copyright").read_bytes()
           for name, package in OTHER_LICENCES.items()}}


def program(build: Path, prefix: Path) -> Files:
    return {"roadspot.exe": (build / "roadspot.exe").read_bytes(),
            # The datum grids that Linux has, so that both systems put a point in the same place.
            **folder_files("share/proj", Path("/usr/share/proj"), "*.gsb"),
            **folder_files("share/proj", prefix / "share/proj"),
            **folder_files("share/gdal", prefix / "share/gdal"),
            **licences(prefix)}


def web_page(source: Path) -> bytes:
    text = source.read_text("utf-8")
    body = markdown.markdown(text, extensions=["tables", "fenced_code", "toc"])
    body = re.sub(r'(href="[^":]*)\.md(?=["#])', r"\1.html", body)
    return PAGE.format(title=html.escape(text.splitlines()[0].lstrip("# ")), body=body).encode()


def manual_and_sample() -> Files:
    """Windows has nothing that shows Markdown."""
    files = {"README.html": web_page(ROOT / "README.md")}
    for name, content in {**folder_files("docs", ROOT / "docs", "**/*"),
                          **folder_files("sample_data", ROOT / "sample_data")}.items():
        if name.endswith(".md"):
            files[name.removesuffix(".md") + ".html"] = web_page(ROOT / name)
        else:
            files[name] = content
    return files


def write_zip(path: Path, folder: str, files: Files) -> None:
    """Adds to the zip, or makes it."""
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(f"{folder}/{name}", content)
    print(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder with roadspot.exe")
    parser.add_argument("prefix", type=Path, help="where the libraries were installed")
    arguments = parser.parse_args()
    build = arguments.build
    plugin, full_plugin = build / "roadspot-qgis.zip", build / "roadspot-qgis-windows.zip"
    subprocess.run([ROOT / "scripts/qgis/build_plugin.py", plugin], check=True,
                   stdout=subprocess.DEVNULL)
    program_files = program(build, arguments.prefix)
    (build / "roadspot-windows.zip").unlink(missing_ok=True)
    write_zip(build / "roadspot-windows.zip", "roadspot", {
        **program_files, **manual_and_sample(), plugin.name: plugin.read_bytes(),
        "run-sample.cmd": for_notepad((HERE / "run-sample.cmd").read_text("utf-8"))})
    shutil.copy(plugin, full_plugin)
    write_zip(full_plugin, "roadspot/program", program_files)


if __name__ == "__main__":
    main()
