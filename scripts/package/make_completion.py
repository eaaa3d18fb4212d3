#!/usr/bin/python3 -B
"""Writes the bash completion from --help: make_completion.py PROGRAM OUTPUT."""

import sys
from pathlib import Path

from help_text import Command, Option, read_commands

TEMPLATE = Path(__file__).with_name("completion.bash")
FILE_ARGUMENTS = {"SRC", "FILE", "C"}


def value_case(command: Command, option: Option) -> str:
    pattern = " | ".join(f"{command.name}:{flag}" for flag in option.flags)
    if option.argument in FILE_ARGUMENTS:
        return f"    {pattern}) return ;;"
    words = " ".join(word for word in option.argument.split("|") if word.islower())
    return f'    {pattern}) words="{words}" ;;'


def cases(command: Command) -> list[str]:
    flags = " ".join(option.flags[-1] for option in command.options)
    return [*(value_case(command, option) for option in command.options if option.argument),
            f'    {command.name}:*) flags="{flags} --help" ;;']


def completion(program: str) -> str:
    commands = read_commands(program)
    return (TEMPLATE.read_text(encoding="utf-8")
            .replace("@COMMANDS@", " ".join(command.name for command in commands))
            .replace("    # @CASES@", "\n".join(line for one in commands for line in cases(one))))


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(completion(sys.argv[1]), encoding="utf-8")
