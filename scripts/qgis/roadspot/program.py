"""Runs the program, and passes on its progress, warnings and errors."""
import os
import queue
import re
import shlex
import shutil
import subprocess
import tempfile
import threading
import time
from pathlib import Path
from typing import IO, Iterator, Optional

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

PROGRAM_SETTING = "ROADSPOT_PROGRAM"
PROGRESS = re.compile(r"progress: (\d+(?:\.\d+)?) ?(.*)")
PREFIX, WARNING_PREFIX = "roadspot: ", "roadspot: warning: "
CANCEL_POLL_SECONDS = 0.1
SECONDS_TO_CLEAN_UP = 20

ON_WINDOWS = os.name == "nt"
CARRIED_PROGRAM = Path(__file__).with_name("program") / "roadspot.exe"
NO_CONSOLE_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
# QGIS for Windows points these at its own files, which suit other versions of the libraries.
QGIS_DATA_VARIABLES = {"PROJ_LIB", "PROJ_DATA", "PROJ_AUX_DB", "GDAL_DATA", "GDAL_DRIVER_PATH",
                       "GDAL_PYTHON_DRIVER_PATH"}


def find_program() -> str:
    """The Processing setting, else that environment variable, the plugin's own, or the PATH."""
    name = (ProcessingConfig.getSetting(PROGRAM_SETTING) or os.environ.get(PROGRAM_SETTING)
            or (CARRIED_PROGRAM if ON_WINDOWS and CARRIED_PROGRAM.is_file() else "roadspot"))
    path = shutil.which(str(name))
    if path is None:
        raise QgsProcessingException(
            f"The program '{name}' was not found. Install roadspot, or give its path under "
            "Settings > Options > Processing > Providers > roadspot.")
    return path


def _environment() -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items()
            if not (ON_WINDOWS and name in QGIS_DATA_VARIABLES)}
    # Windows has no signal that lets a program clean up. This also stops it if QGIS dies.
    return {**kept, "ROADSPOT_STOP_WITH_STDIN": "1"}


def run_program(command: list[str], feedback: QgsProcessingFeedback) -> Optional[str]:
    """Returns the program's summary, or None when cancelled. Raises its message if it fails."""
    feedback.pushCommandInfo((subprocess.list2cmdline if ON_WINDOWS else shlex.join)(command))
    with tempfile.TemporaryFile() as summary:
        try:
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=summary,
                                       stderr=subprocess.PIPE, encoding="utf-8", errors="replace",
                                       env=_environment(), creationflags=NO_CONSOLE_WINDOW)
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
    deadline = None
    while True:
        if feedback.isCanceled() and deadline is None and process.stdin:
            process.stdin.close()
            deadline = time.monotonic() + SECONDS_TO_CLEAN_UP
        if deadline is not None and time.monotonic() > deadline:
            process.terminate()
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
