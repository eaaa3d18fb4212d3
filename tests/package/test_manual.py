"""The manual page and the bash completion that the build generates."""
import os
import re
import subprocess

import pytest

from helpers import PROGRAM, roadspot

GENERATED = PROGRAM.parent / "scripts" / "package"
COMMANDS = ["run", "check", "evaluate", "simulate", "merge"]


def flags_in_help(command):
    return set(re.findall(r"^  (?:-o, )?(--[\w-]+)", roadspot(command, "--help").stdout, re.M))


def complete(*words):
    script = ('source "$1"; COMP_WORDS=("${@:2}"); COMP_CWORD=$(($# - 2)); _roadspot; '
              'echo "${COMPREPLY[*]}"')
    return set(subprocess.run(["bash", "-c", script, "bash", GENERATED / "roadspot", "roadspot",
                               *words], capture_output=True, text=True, check=True).stdout.split())


def test_the_manual_formats_cleanly_and_has_every_option():
    page = subprocess.run(["man", "--warnings", "--local-file", GENERATED / "roadspot.1"],
                          env={**os.environ, "MANWIDTH": "120", "LC_ALL": "C.UTF-8"},
                          capture_output=True, text=True, check=True)
    if "minimized" in page.stdout:
        pytest.skip("man is a stub on this minimized Ubuntu")
    assert page.stderr == ""
    sections = dict(re.findall(r"^ROADSPOT ([A-Z]+)\n(.*?)(?=^\S)", page.stdout, re.M | re.S))
    for command in COMMANDS:
        listed = re.findall(r"^ {7}(?:-o, )?(--[\w-]+)", sections[command.upper()], re.M)
        assert set(listed) == flags_in_help(command)
    assert "\"300:class = 'avenue'\"" in page.stdout


@pytest.mark.parametrize("command", COMMANDS)
def test_completion_offers_every_option(command):
    assert complete(command, "--") == flags_in_help(command) | {"--help"}


@pytest.mark.parametrize("words, offered", [
    ([""], {*COMMANDS, "--help", "--version"}),
    (["run", "--snap"], {"--snap-distance"}),
    (["run", "--borders", ""], {"cut", "open"}),
    (["run", "--metric", "=", "p"], {"planar"}),
    (["run", "--k", ""], {"auto"}),
    (["run", "--roads", ""], set()),
    (["merge", "a.gpkg", ""], set()),
])
def test_completion_of_commands_and_values(words, offered):
    assert complete(*words) == offered
