#!/usr/bin/python3 -B
"""Writes the manual page from --help: make_manual.py PROGRAM OUTPUT."""

import sys
from pathlib import Path

from help_text import Command, Option, output_of, read_commands

NIGHTLY = """\
.SH NIGHTLY RUNS
.B roadspot\\-nightly
runs every
.IR REGION .ini
in the folder
.I CONFIGS
whose inputs, options or period have changed, and goes on past a region that fails. It writes
.I merged.gpkg
and
.I status.csv
into the folder
.IR RESULTS ,
and exits with 1 unless every region is up to date. It needs
.BR snakemake (1).
Its \\-\\-help lists the options.
.SH SEE ALSO
.BR ogrinfo (1),
.BR qgis (1)"""


def roff(text: str) -> str:
    """Text that roff prints as it is, so that examples can be pasted into a shell."""
    special = {"\\": r"\e", "-": r"\-", "'": r"\(aq", '"': r"\(dq"}
    escaped = "".join(special.get(letter, letter if letter.isascii() else f"\\[u{ord(letter):04X}]")
                      for letter in text)
    return r"\&" + escaped


def option_entry(option: Option) -> list[str]:
    flags = ", ".join(rf"\fB{roff(flag)}\fR" for flag in option.flags)
    argument = rf" \fI{roff(option.argument)}\fR" if option.argument else ""
    return [".TP", flags + argument, roff(option.text)]


def command_section(command: Command) -> list[str]:
    lines = [f".SH ROADSPOT {command.name.upper()}", roff(command.purpose)]
    for heading, options in command.groups.items():
        lines += [f".SS {heading}", *(line for option in options for line in option_entry(option))]
    return lines + [".SS Examples", ".EX", *map(roff, command.examples), ".EE"]


def manual(program: str) -> list[str]:
    commands = read_commands(program)
    usages = [command.usage for command in commands]
    usages.append("roadspot-nightly CONFIGS RESULTS [--profile slurm]")
    notes = dict.fromkeys(note for command in commands for note in command.notes)
    return [
        f'.TH ROADSPOT 1 "" "{output_of(program, "--version").strip()}" "User Commands"',
        ".nh", ".ad l",
        ".SH NAME", r"roadspot, roadspot\-nightly \- find where road accidents concentrate",
        ".SH SYNOPSIS", "\n.br\n".join(map(roff, usages)),
        ".SH DESCRIPTION", "\n.PP\n".join(map(roff, notes)),
        *(line for command in commands for line in command_section(command)),
        NIGHTLY,
    ]


if __name__ == "__main__":
    Path(sys.argv[2]).write_text("\n".join(manual(sys.argv[1])) + "\n", encoding="ascii")
