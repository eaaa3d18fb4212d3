"""Runs the program, and passes on its progress, warnings and errors."""
import os
import queue
import re
import shutil
import subprocess
import tempfile
import threading
from typing import IO, Iterator, Optional

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

PROGRAM_SETTING = "ROADSPOT_PROGRAM"
PROGRESS = re.compile(r"progress: (\d+(?:\.\d+)?) ?(.*)")
PREFIX, WARNING_PREFIX = "roadspot: ", "roadspot: warning: "
CANCEL_POLL_SECONDS = 0.1


def find_program() -> str:
    """The Processing setting, else the environment variable of that name, else the PATH."""
    name = (ProcessingConfig.getSetting(PROGRAM_SETTING) or os.environ.get(PROGRAM_SETTING)
            or "roadspot")
    path = shutil.which(str(name))
    if path is None:
        raise QgsProcessingException(
            f"The program '{name}' was not found. Install roadspot, or give its path under "
            "Settings > Options > Processing > Providers > roadspot.")
    return path


def run_program(command: list[str], feedback: QgsProcessingFeedback) -> Optional[str]:
    """Returns the program's summary, or None when cancelled. Raises its message if it fails."""
    with tempfile.TemporaryFile() as summary:
        try:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=summary,
                                       stderr=subprocess.PIPE, encoding="utf-8", errors="replace")
        except OSError as error:
            raise QgsProcessingException(f"Cannot start {command[0]}: {error}") from error
        with process:
            errors = _relay(_lines(process, feedback), feedback)
        if feedback.isCanceled():
            return None
        if process.returncode != 0:
            raise QgsProcessingException(
                "\n".join(errors) or f"roadspot stopped with status {process.returncode}.")
        summary.seek(0)
        return summary.read().decode("utf-8", "replace")


def _lines(process: "subprocess.Popen[str]", feedback: QgsProcessingFeedback) -> Iterator[str]:
    """Standard error's lines. A thread reads them, so that Cancel works while none arrive."""
    lines: "queue.Queue[Optional[str]]" = queue.Queue()

    def read(stream: IO[str]) -> None:
        for text in stream:
            lines.put(text.rstrip("\n"))
        lines.put(None)

    threading.Thread(target=read, args=(process.stderr,), daemon=True).start()
    stopping = False
    while True:
        if feedback.isCanceled() and not stopping:
            process.terminate()
            stopping = True
        try:
            line = lines.get(timeout=CANCEL_POLL_SECONDS)
        except queue.Empty:
            continue
        if line is None:
            return
        yield line


def _relay(lines: Iterator[str], feedback: QgsProcessingFeedback) -> list[str]:
    """Shows progress and warnings as they come, and returns the other lines."""
    errors = []
    stage, in_warning = "", False
    for line in lines:
        progress = PROGRESS.fullmatch(line)
        in_warning = line.startswith(WARNING_PREFIX) or (in_warning and line.startswith("  "))
        if progress:
            feedback.setProgress(float(progress[1]))
            if progress[2] != stage:
                stage = progress[2]
                feedback.setProgressText(stage[:1].upper() + stage[1:])
        elif in_warning:
            feedback.pushWarning(line.removeprefix(WARNING_PREFIX))
        else:
            errors.append(line.removeprefix(PREFIX))
    return errors
