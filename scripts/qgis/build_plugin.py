#!/usr/bin/python3
"""Builds the zip that QGIS installs under Plugins > Manage and Install Plugins."""
import argparse
import zipfile
from pathlib import Path

PLUGIN = Path(__file__).resolve().parent / "roadspot"
ROOT = PLUGIN.parents[2]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", nargs="?", type=Path,
                        default=ROOT / "build" / "roadspot-qgis.zip",
                        help="default: build/roadspot-qgis.zip")
    output = parser.parse_args().output
    files = [path for path in sorted(PLUGIN.iterdir()) if path.suffix in (".py", ".svg", ".txt")]
    output.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in [*files, ROOT / "LICENSE"]:
            archive.write(path, f"{PLUGIN.name}/{path.name}")
    print(output)


if __name__ == "__main__":
    main()
