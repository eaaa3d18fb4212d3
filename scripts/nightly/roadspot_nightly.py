#!/usr/bin/python3 -B
"""Runs roadspot on every region that has changed, merges the results and writes a status table."""

import argparse
import contextlib
import fcntl
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from pathlib import Path
from typing import IO, Optional

import status
from jobs import read_if_there
from plans import Refusal, Results, merge_plan, region_plan

HERE = Path(__file__).resolve().parent
EPILOG = """Options after -- go to snakemake, as in: -- --cores 8.
Exit status: 0 when every region is up to date, 1 when one is not, 2 for wrong usage."""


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
             "--nolock", "--rerun-incomplete", "--rerun-triggers", "mtime", *self.options],
            cwd=self.results.work, env={**os.environ, "XDG_CACHE_HOME": str(self.results.work)},
            stdin=subprocess.DEVNULL, stdout=self.log, stderr=self.log,
            start_new_session=True, pass_fds=[self.lock.fileno()])
        self.process.wait()


def run_regions(program: Path, configs: list[Path], workflow: Workflow) -> list[status.Row]:
    results = workflow.results
    jobs = {config.stem: results.region_job(config.stem) for config in configs}
    wanted = {job.plan_file for job in jobs.values()}
    for plan_file in set(results.work.glob("regions/*.plan")) - wanted:
        plan_file.unlink()
    for config in configs:
        try:
            jobs[config.stem].prepare(region_plan(program, config, results))
        except Refusal as error:
            jobs[config.stem].refuse(str(error))
    was_done = {region: job.is_done() for region, job in jobs.items()}
    workflow.make("regions")
    rows = [status.outcome(region, job, results.region_file(region), was_done[region])
            for region, job in jobs.items()]
    return rows + [status.Row(file.stem, "retired", cause="it has no config, and is not merged")
                   for file in sorted(results.regions.glob("[!.]*.gpkg")) if file.stem not in jobs]


def merge(program: Path, rows: list[status.Row], workflow: Workflow) -> list[status.Row]:
    """Returns a row for the merged file if it could not be brought up to date."""
    results = workflow.results
    job = results.merge_job
    try:
        job.prepare(merge_plan(program, [row.region for row in rows if row.has_result], results))
        if not job.is_done():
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


def run_night(program: Path, configs: list[Path], results: Results, options: list[str]) -> bool:
    results.create()
    with (results.work / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(f"roadspot-nightly: {results.folder}: another run is still at work here")
        with (results.logs / "_snakemake.log").open("w") as log:
            workflow = Workflow(results, options, log, lock)
            rows = run_regions(program, configs, workflow)
            rows += merge(program, rows, workflow)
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


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="roadspot-nightly", description=__doc__, epilog=EPILOG)
    parser.add_argument("configs", type=Path, help="folder with one REGION.ini for each region")
    parser.add_argument("results", type=Path, help="folder for the results, kept between nights")
    parser.add_argument("--profile", help="'slurm', or a Snakemake profile (default: this machine)")
    parser.add_argument("--program", default=find_program(), help="the roadspot program to run")
    split = arguments.index("--") if "--" in arguments else len(arguments)
    options = parser.parse_args(arguments[:split])

    configs = sorted(options.configs.absolute().glob("[!.]*.ini"))
    program = options.program and shutil.which(options.program)
    if not configs:
        parser.error(f"{options.configs} holds no *.ini file")
    if not program:
        parser.error("roadspot was not found; build it, or name it with --program")
    if not shutil.which("snakemake"):
        parser.error("snakemake was not found; install it with: apt-get install snakemake")
    try:
        succeeded = run_night(Path(program).absolute(), configs, Results(options.results.resolve()),
                              cluster_or_cores(options.profile) + arguments[split + 1:])
    except (OSError, sqlite3.Error) as error:
        sys.exit(f"roadspot-nightly: {options.results}: {error}")
    return 0 if succeeded else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
