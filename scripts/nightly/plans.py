"""Says what to run for a region and for the merge, and everything that the result depends on."""

import hashlib
import json
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jobs import Job, Plan, failure_cause
from sources import fingerprint

SOURCE_OPTIONS = ("roads", "accidents", "zones", "backtest")
DATE_OPTIONS = ("since", "until", "backtest_from")


class Refusal(Exception):
    """roadspot refused a config, or could not start."""


@dataclass(frozen=True)
class Results:
    """The layout of the results folder."""

    folder: Path

    @property
    def work(self) -> Path:
        return self.folder / ".work"

    @property
    def regions(self) -> Path:
        return self.folder / "regions"

    @property
    def logs(self) -> Path:
        return self.folder / "logs"

    @property
    def merged(self) -> Path:
        return self.folder / "merged.gpkg"

    @property
    def merge_log(self) -> Path:
        return self.logs / "_merge.log"

    @property
    def merge_job(self) -> Job:
        return Job(self.work / "merge.plan")

    def create(self) -> None:
        for folder in (self.work / "regions", self.regions, self.logs):
            folder.mkdir(parents=True, exist_ok=True)

    def region_file(self, region: str) -> Path:
        return self.regions / f"{region}.gpkg"

    def region_job(self, region: str) -> Job:
        # Snakemake hands job names to the cluster unquoted, so they keep to plain letters.
        name = re.sub(r"[^A-Za-z0-9]", "_", region)
        if name != region:
            name += "_" + hashlib.sha256(os.fsencode(region)).hexdigest()[:8]
        return Job(self.work / "regions" / f"{name}.plan")


def ask(command: list[str]) -> str:
    try:
        result = subprocess.run(command, capture_output=True, encoding="utf-8",
                                errors="surrogateescape", check=False)
    except OSError as error:
        raise Refusal(str(error)) from error
    if result.returncode != 0:
        raise Refusal(failure_cause(result.returncode, result.stderr))
    return result.stdout


def values(options: dict[str, Any], name: str) -> list[str]:
    value = options.get(name) or []
    return value if isinstance(value, list) else [value]


def region_plan(program: Path, config: Path, results: Results) -> Plan:
    result = str(results.region_file(config.stem))
    command = [str(program), "run", "--config", str(config), "-o", result, "--previous", result]
    options = json.loads(ask(command + ["--dry-run", "--json"]))
    command.append("--dry-run=false")  # Left in a config, it would pass an old result off as new.
    # Dates are fixed now, so that a job that starts after midnight covers the same period.
    for name in DATE_OPTIONS:
        if options.get(name):
            command += ["--" + name.replace("_", "-"), options[name]]
    sources = [source for name in SOURCE_OPTIONS for source in values(options, name)]
    # A covariate is a raster, or else a field of the roads.
    sources += [value for value in values(options, "covariate")
                if os.path.exists(value) or value.startswith("/vsi")]
    return {"command": command, "result": result, "options": options,
            "log": str(results.logs / f"{config.stem}.log"),
            "inputs": {source: fingerprint(source) for source in sources}}


def merge_plan(program: Path, regions: list[str], results: Results) -> Plan:
    if not regions:
        raise Refusal("no region has a result")
    files = [str(results.region_file(region)) for region in regions]
    return {"command": [str(program), "merge", *files, "-o", str(results.merged),
                        "--report", str(results.merged.with_suffix(".html"))],
            "result": str(results.merged),
            "log": str(results.merge_log),
            "version": ask([str(program), "--version"]),
            "inputs": {file: fingerprint(file) for file in files}}
