"""A folder of regions cut from the sample town, and nights run over it."""
import csv
import subprocess

from helpers import PROGRAM, ROOT, SAMPLE, rows

NIGHTLY = ROOT / "scripts" / "nightly" / "roadspot_nightly.py"
SOUND = ["east", "north", "São José d'Oeste", "west"]
BROKEN = "south"
CONFIG = """[run]
roads = ../feeds/{name}/roads.shp
accidents = ../feeds/{name}/accidents.csv
date-field = date
max-rejected = 20
"""


class Regions:
    def __init__(self, folder, names):
        self.folder = folder
        self.configs = folder / "region configs"
        self.results = folder / "night results"
        self.messages = ""
        self.configs.mkdir()
        header, *lines = (SAMPLE / "accidents.csv").read_text().splitlines(keepends=True)
        for index, name in enumerate(names):
            self.feed(name).parent.mkdir(parents=True)
            for part in SAMPLE.glob("roads.*"):
                self.feed(name).with_name(part.name).write_bytes(part.read_bytes())
            self.feed(name).write_text(header + "".join(lines[index::5]))
            self.config(name).write_text(CONFIG.format(name=name))

    def config(self, name):
        return self.configs / f"{name}.ini"

    def feed(self, name):
        return self.folder / "feeds" / name / "accidents.csv"

    def row_count(self, name):
        return len(self.feed(name).read_text().splitlines()) - 1

    def result(self, name):
        return self.results / "regions" / f"{name}.gpkg"

    def break_feed(self, name):
        """Blanks the coordinates of every other row."""
        lines = self.feed(name).read_text().splitlines()
        lines[1::2] = [line.rsplit(",", 2)[0] + ",," for line in lines[1::2]]
        self.feed(name).write_text("\n".join(lines) + "\n")

    def program_that_runs(self, command):
        """A roadspot that checks configs as usual, but runs `command` in place of the work."""
        path = self.folder / "stand_in"
        path.write_text(f"""#!/bin/sh
case "$*" in *--json* | --version) exec '{PROGRAM}' "$@" ;; esac
{command}
""")
        path.chmod(0o755)
        return path

    def command(self, *options):
        return [NIGHTLY, self.configs, self.results, "--program", PROGRAM, *options]

    def result_times(self):
        return {file.stem: file.stat().st_mtime_ns for file in self.results.glob("regions/*.gpkg")}

    def night(self, *options, status):
        """Runs a night, and returns the regions whose file was written."""
        before = self.result_times()
        result = subprocess.run(self.command(*options), capture_output=True, text=True,
                                check=False)
        self.messages = result.stderr
        assert result.returncode == status, result.stdout + result.stderr
        written = {name for name, time in self.result_times().items() if time != before.get(name)}
        assert written == {name.removeprefix("'") for name, row in self.status().items()
                           if row["recomputed"] == "yes"}
        return written

    def status(self):
        with (self.results / "status.csv").open(encoding="utf-8") as file:
            return {row["region"]: row for row in csv.DictReader(file)}

    def states(self):
        return {name: row["status"] for name, row in self.status().items()}

    def merged(self, table):
        return rows(self.results / "merged.gpkg", table)

    def merged_regions(self):
        return {row["region"] for row in self.merged("accidents")}


def five_regions(folder):
    regions = Regions(folder, [*SOUND, BROKEN])
    regions.break_feed(BROKEN)
    return regions
