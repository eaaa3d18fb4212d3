"""One call of roadspot: its plan, the receipt of its success and the cause of its failure.

Snakemake runs this file on the node that does the work: jobs.py PLAN THREADS.
"""

import json
import re
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Plan = dict[str, Any]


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

    def is_done(self) -> bool:
        plan = read_if_there(self.plan_file)
        return (plan != "" and read_if_there(self.receipt_file) == plan
                and Path(json.loads(plan)["result"]).exists())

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

    def refuse(self, cause: str) -> None:
        """Records a failure that leaves nothing to run."""
        self.plan_file.unlink(missing_ok=True)
        self.cluster_log.unlink(missing_ok=True)
        write_whole(self.cause_file, cause)

    def run(self, threads: int) -> bool:
        text = self.plan_file.read_text(encoding="utf-8")
        plan = json.loads(text)
        command = plan["command"] + ["--threads", str(threads)]
        try:
            result = subprocess.run(command, capture_output=True, encoding="utf-8",
                                    errors="replace", check=False)
        except OSError as error:
            write_whole(self.cause_file, str(error))
            return False
        write_whole(Path(plan["log"]), result.stderr + result.stdout)
        if result.returncode == 0:
            write_whole(self.receipt_file, text)
        else:
            write_whole(self.cause_file, failure_cause(result.returncode, result.stderr))
        return result.returncode == 0


if __name__ == "__main__":
    sys.exit(0 if Job(Path(sys.argv[1])).run(int(sys.argv[2])) else 1)
