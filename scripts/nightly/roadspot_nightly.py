#!/usr/bin/python3 -B
"""Runs roadspot on every region that has changed, merges the results and writes a status table."""

import argparse
import contextlib
import fcntl
import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Optional

import status
from jobs import Job, Orders, Plan, read_if_there
from plans import Refusal, Results, merge_plan, region_plan
from snakemake_versions import Unusable, snakemake_options

HERE = Path(__file__).resolve().parent
EPILOG = """Options after -- go to snakemake, as in: -- --cores 8.
Exit status: 0 when every region is up to date, 1 when one is not, 2 for wrong usage."""
DEFAULT_LIMIT = "2h"
UNIT_SECONDS = {"s": 1, "m": 60, "h": 3600}


@dataclass(frozen=True)
class Night:
    """What the command line asks for."""

    program: Path
    configs: list[Path]
    limits: dict[str, float]  # Seconds by region, and under "" for the others.
    accepted: list[str]


class Workflow:
    """Calls Snakemake, and passes a request to stop on to it and its jobs."""

    def __init__(self, results: Results, options: list[str], log: IO[str], lock: IO[str]) -> None:
        self.results, self.options, self.log, self.lock = results, options, log, lock
        self.process: Optional[subprocess.Popen[bytes]] = None
        self.stopped = False
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, self.stop)

    def stop(self, *_: object) -> None:
        self.stopped = True
        if self.process and self.process.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGINT)

    def make(self, target: str) -> None:
        """The jobs' receipts tell how it went."""
        if self.stopped:
            return
        # Snakemake's own lock outlives a power cut and would block every later night; ours
        # does not. Its cache stays with the results, since a service user may have no home.
        self.process = subprocess.Popen(
            ["snakemake", target, "--snakefile", str(HERE / "Snakefile"), "--keep-going",
             "--nolock", "--rerun-incomplete", *self.options],
            cwd=self.results.work, env={**os.environ, "XDG_CACHE_HOME": str(self.results.work)},
            stdin=subprocess.DEVNULL, stdout=self.log, stderr=self.log,
            start_new_session=True, pass_fds=[self.lock.fileno()])
        self.process.wait()


def known_digest(result: Path) -> Optional[str]:
    with contextlib.suppress(sqlite3.Error):  # The run will say what is wrong with the file.
        return status.read_facts(result).get("feed_digest")
    return None


def schedule(region: str, job: Job, plan: Plan, night: Night) -> None:
    """Only a fetch shows whether a URL has changed, so its job always runs, and may stop early."""
    job.prepare(plan)
    arguments = ["--accept-change"] if region in night.accepted else []
    if job.is_done():
        if not plan["urls"]:
            return
        if digest := known_digest(Path(plan["result"])):
            arguments += ["--skip-digest", digest]
    job.order(Orders(night.limits.get(region, night.limits[""]), arguments))


def run_regions(night: Night, workflow: Workflow) -> list[status.Row]:
    results = workflow.results
    jobs = {config.stem: results.region_job(config.stem) for config in night.configs}
    wanted = {job.plan_file for job in jobs.values()}
    for plan_file in set(results.work.glob("regions/*.plan")) - wanted:
        plan_file.unlink()
    for config in night.configs:
        try:
            schedule(config.stem, jobs[config.stem], region_plan(night.program, config, results),
                     night)
        except Refusal as error:
            jobs[config.stem].refuse(str(error))
    times = {region: status.time_of(results.region_file(region)) for region in jobs}
    workflow.make("regions")
    rows = [status.outcome(region, job, results.region_file(region), times[region])
            for region, job in jobs.items()]
    return rows + [status.Row(file.stem, "retired", cause="it has no config, and is not merged")
                   for file in sorted(results.regions.glob("[!.]*.gpkg")) if file.stem not in jobs]


def merge(night: Night, rows: list[status.Row], workflow: Workflow) -> list[status.Row]:
    """Returns a row for the merged file if it could not be brought up to date."""
    results = workflow.results
    job = results.merge_job
    regions = [row.region for row in rows if row.has_result]
    try:
        job.prepare(merge_plan(night.program, regions, status.failures(rows), results))
        if not job.is_done():
            since = status.time_of(results.report)
            reported = {region for region in regions
                        if (status.time_of(results.region_file(region)) or 0) <= (since or 0)}
            status.write_news(rows, reported, since, results.news)
            job.order(Orders(max(night.limits.values())))
            workflow.make("merge")
    except Refusal as error:
        job.refuse(str(error))
    if job.is_done():
        for line in read_if_there(results.merge_log).splitlines():
            if line.startswith("roadspot: warning: "):
                print(line, file=sys.stderr)
        return []
    return [status.Row("(merged)", "stale" if results.merged.exists() else "missing",
                       cause=job.cause())]


def run_night(night: Night, results: Results, options: list[str]) -> bool:
    results.create()
    with (results.work / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(f"roadspot-nightly: {results.folder}: another run is still at work here")
        with (results.logs / "_snakemake.log").open("w") as log:
            workflow = Workflow(results, options, log, lock)
            rows = run_regions(night, workflow)
            rows += merge(night, rows, workflow)
        status.write_csv(rows, results.folder / "status.csv")
        print(status.summary(rows))
        if results.merged.exists():
            status.write_table(rows, results.merged)
    return not any(row.failed for row in rows)


def find_program() -> Optional[str]:
    """The roadspot that was installed or built along with this script, else the one on PATH."""
    nearby = [Path(sys.argv[0]).absolute().parent, HERE.parent.parent / "build"]
    return shutil.which("roadspot", path=os.pathsep.join([*map(str, nearby), *os.get_exec_path()]))


def cluster_or_cores(profile: Optional[str]) -> list[str]:
    if profile is None:
        return ["--cores", "all"]
    if profile == "slurm":
        return ["--profile", str(HERE / "slurm")]
    return ["--profile", os.path.abspath(profile) if os.path.isdir(profile) else profile]


def time_limit(text: str) -> tuple[str, float]:
    region, _, time = text.rpartition("=")
    parts = re.fullmatch(r"(\d+(?:\.\d+)?)([smh])", time)
    if not parts or float(parts[1]) == 0:
        raise argparse.ArgumentTypeError(f"give a time such as 90s, 30m or 2h, not {time!r}")
    return region, float(parts[1]) * UNIT_SECONDS[parts[2]]


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="roadspot-nightly", description=__doc__, epilog=EPILOG)
    parser.add_argument("configs", type=Path, help="folder with one REGION.ini for each region")
    parser.add_argument("results", type=Path, help="folder for the results, kept between nights")
    parser.add_argument("--profile", help="'slurm', or a Snakemake profile (default: this machine)")
    parser.add_argument("--program", default=find_program(), help="the roadspot program to run")
    parser.add_argument("--time-limit", metavar="[REGION=]TIME", type=time_limit, action="append",
                        default=[time_limit(DEFAULT_LIMIT)],
                        help=f"stop a region after this long, as in 30m (default: {DEFAULT_LIMIT})")
    parser.add_argument("--accept-change", metavar="REGION", action="append", default=[],
                        help="tonight, let this region's inputs differ sharply from the last")
    split = arguments.index("--") if "--" in arguments else len(arguments)
    options = parser.parse_args(arguments[:split])

    configs = sorted(options.configs.absolute().glob("[!.]*.ini"))
    program = options.program and shutil.which(options.program)
    if not configs:
        parser.error(f"{options.configs} holds no *.ini file")
    if not program:
        parser.error("roadspot was not found; build it, or name it with --program")
    night = Night(Path(program).absolute(), configs, dict(options.time_limit),
                  options.accept_change)
    for region in {*night.limits, *night.accepted} - {"", *(config.stem for config in configs)}:
        parser.error(f"{options.configs} holds no {region}.ini")
    try:
        succeeded = run_night(night, Results(options.results.resolve()),
                              snakemake_options(needs_cluster=options.profile == "slurm")
                              + cluster_or_cores(options.profile) + arguments[split + 1:])
    except Unusable as error:
        parser.error(str(error))
    except (OSError, sqlite3.Error) as error:
        sys.exit(f"roadspot-nightly: {options.results}: {error}")
    return 0 if succeeded else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
