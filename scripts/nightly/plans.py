"""Says what to run for a region and for the merge, and everything that the result depends on."""

import hashlib
import json
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

from jobs import Job, Plan, failure_cause, run_limited
from sources import fingerprint, is_url

SOURCE_OPTIONS = ("roads", "accidents", "zones", "backtest")
COMPANION_OPTIONS = ("report", "table")  # Files that a run writes beside its result.
ASKING_SECONDS = 120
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
    def report(self) -> Path:
        return self.folder / "merged.html"

    @property
    def news(self) -> Path:
        return self.work / "status.json"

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
        status, output, errors = run_limited(command, ASKING_SECONDS)
    except OSError as error:
        raise Refusal(str(error)) from error
    if status is None:
        raise Refusal(f"roadspot did not check its options within {ASKING_SECONDS} s")
    if status != 0:
        raise Refusal(failure_cause(status, errors))
    return output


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
    urls = [source for source in sources if is_url(source)]
    sources = [source for source in sources if source not in urls]
    # A covariate is a raster, or else a field of the roads.
    sources += [value for value in values(options, "covariate")
                if os.path.exists(value) or value.startswith("/vsi") or is_url(value)]
    return {"command": command, "result": result, "options": options, "urls": urls,
            "companions": [file for name in COMPANION_OPTIONS for file in values(options, name)],
            "log": str(results.logs / f"{config.stem}.log"),
            "inputs": {source: fingerprint(source) for source in sources}}


def merge_plan(program: Path, regions: list[str], failures: dict[str, Optional[str]],
               results: Results) -> Plan:
    """`failures` are in the report, so they too are something that it depends on."""
    if not regions:
        raise Refusal("no region has a result")
    files = [str(results.region_file(region)) for region in regions]
    command = [str(program), "merge", *files, "-o", str(results.merged)]
    offered = json.loads(ask(command + ["--dry-run", "--json"]))
    paths = {"report": results.report, "table": results.merged.with_suffix(".xlsx"),
             "status": results.news}
    given = {name: str(path) for name, path in paths.items() if name in offered}
    return {"command": command + [f"--{name}={path}" for name, path in given.items()],
            "result": str(results.merged),
            "companions": [given[name] for name in COMPANION_OPTIONS if name in given],
            "log": str(results.merge_log),
            "version": offered["version"],
            "failures": failures,
            "inputs": {file: fingerprint(file) for file in files}}
