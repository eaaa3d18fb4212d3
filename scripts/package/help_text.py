"""Reads the program's --help, from which the manual and the completion are made."""

import re
import subprocess
from dataclasses import dataclass

OPTION = re.compile(r"  (?P<flags>(?:-\w, )?--[\w-]+)(?: (?P<argument>\S+))? {2,}(?P<text>.*)")


@dataclass
class Option:
    flags: list[str]
    argument: str
    text: str


@dataclass
class Command:
    name: str
    usage: str
    purpose: str
    groups: dict[str, list[Option]]
    examples: list[str]
    notes: list[str]

    @property
    def options(self) -> list[Option]:
        return [option for group in self.groups.values() for option in group]


def output_of(*command: str) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


def parse_options(lines: list[str]) -> list[Option]:
    options = []
    for line in lines:
        if match := OPTION.fullmatch(line):
            options.append(Option(match["flags"].split(", "), match["argument"] or "",
                                  match["text"]))
        elif line.startswith("   "):
            options[-1].text += " " + line.strip()
        else:
            raise ValueError(f"--help has a line that is no option: {line!r}")
    return options


def read_command(program: str, name: str) -> Command:
    usage, *groups, examples, notes = [
        block.splitlines() for block in output_of(program, name, "--help").split("\n\n")]
    return Command(name, usage[1].strip(), " ".join(line.strip() for line in usage[2:]),
                   {group[0].rstrip(":"): parse_options(group[1:]) for group in groups},
                   [line[2:] for line in examples[1:]], notes)


def read_commands(program: str) -> list[Command]:
    names = re.findall(r"^  roadspot (\w+)", output_of(program, "--help"), re.MULTILINE)
    return [read_command(program, name) for name in dict.fromkeys(names)]
