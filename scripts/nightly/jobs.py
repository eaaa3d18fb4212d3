"""One call of roadspot: its plan, the receipt of its success and the cause of its failure.

Snakemake runs this file on the node that does the work: jobs.py PLAN THREADS.
"""

import contextlib
import json
import re
import signal
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Optional

Plan = dict[str, Any]
GRACE_SECONDS = 5  # For a program that is told to stop.


def write_whole(path: Path, text: str) -> None:
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(text, encoding="utf-8", errors="replace")
    partial.replace(path)


def read_if_there(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""


def failure_cause(status: int, messages: str) -> str:
    """roadspot's last message on one line, without the warnings that came before it."""
    if status < 0:
        return f"roadspot was stopped by signal {-status} ({signal.strsignal(-status)})"
    last = ("\n" + messages).rpartition("\nroadspot: ")[2]
    return " ".join(last.split()) or f"roadspot exited with status {status}"


def run_limited(command: list[str], seconds: float) -> tuple[Optional[int], str, str]:
    """The exit status, or None past the limit, and the standard output and error."""
    # Files, as a pipe would keep us waiting for any child that outlives the program.
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        status = None
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                status = process.wait(seconds)
        finally:
            for stop in (process.terminate, process.kill):
                stop()
                with contextlib.suppress(subprocess.TimeoutExpired):  # A dead disk defies both.
                    process.wait(GRACE_SECONDS)
        output.seek(0)
        errors.seek(0)
        return (status, output.read().decode(errors="surrogateescape"),
                errors.read().decode(errors="replace"))


@dataclass(frozen=True)
class Orders:
    """What holds for tonight alone, and so is no part of a plan."""

    seconds: float
    arguments: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Job:
    plan_file: Path

    @property
    def receipt_file(self) -> Path:
        return self.plan_file.with_suffix(".done")

    @property
    def cause_file(self) -> Path:
        return self.plan_file.with_suffix(".failed")

    @property
    def cluster_log(self) -> Path:
        return self.plan_file.with_suffix(".done.log")

    @property
    def orders_file(self) -> Path:
        return self.plan_file.with_suffix(".orders")

    def is_done(self) -> bool:
        text = read_if_there(self.plan_file)
        if text == "" or read_if_there(self.receipt_file) != text:
            return False
        plan = json.loads(text)
        return all(Path(file).exists() for file in [plan["result"], *plan.get("companions", [])])

    def cause(self) -> str:
        # A job that Slurm kills cannot say why, but Slurm does.
        kills = re.findall(r"error: (.*(?:CANCELLED|oom.kill).*)", read_if_there(self.cluster_log))
        return (" ".join(kills).strip("* ") or read_if_there(self.cause_file)
                or "the job was cancelled, hit a limit or never started; see logs/_snakemake.log")

    def prepare(self, plan: Plan) -> None:
        text = json.dumps(plan, indent=1, sort_keys=True)
        if read_if_there(self.plan_file) != text:
            write_whole(self.plan_file, text)
        if not self.is_done():
            self.receipt_file.unlink(missing_ok=True)
        self.cause_file.unlink(missing_ok=True)
        self.cluster_log.unlink(missing_ok=True)

    def order(self, orders: Orders) -> None:
        """Makes the job run tonight, also if it is done."""
        self.receipt_file.unlink(missing_ok=True)
        write_whole(self.orders_file, json.dumps(asdict(orders)))

    def refuse(self, cause: str) -> None:
        """Records a failure that leaves nothing to run."""
        self.plan_file.unlink(missing_ok=True)
        self.cluster_log.unlink(missing_ok=True)
        write_whole(self.cause_file, cause)

    def run(self, threads: int) -> bool:
        text = self.plan_file.read_text(encoding="utf-8")
        plan = json.loads(text)
        orders = Orders(**json.loads(self.orders_file.read_text(encoding="utf-8")))
        command = plan["command"] + orders.arguments + ["--threads", str(threads)]
        try:
            status, output, errors = run_limited(command, orders.seconds)
        except OSError as error:
            write_whole(self.cause_file, str(error))
            return False
        write_whole(Path(plan["log"]), errors + output)
        if status == 0:
            write_whole(self.receipt_file, text)
        elif status is None:
            write_whole(self.cause_file, f"stopped at its time limit of {orders.seconds:g} s; "
                                         "raise --time-limit if it needs longer")
        else:
            write_whole(self.cause_file, failure_cause(status, errors))
        return status == 0


if __name__ == "__main__":
    sys.exit(0 if Job(Path(sys.argv[1])).run(int(sys.argv[2])) else 1)
