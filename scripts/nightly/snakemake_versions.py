"""What differs between the versions of Snakemake."""

import re
import subprocess

OLDEST = (7, 0)
FIRST_WITH_TRIGGERS = (7, 8)  # Earlier ones go by file times alone, which is what we ask for.
FIRST_WITH_PLUGINS = (8, 0)
CLUSTER_PLUGIN = "snakemake-executor-plugin-cluster-generic"


class Unusable(Exception):
    """Snakemake is missing, too old or incomplete."""


def ask(option: str) -> str:
    try:
        done = subprocess.run(["snakemake", option], capture_output=True, encoding="utf-8",
                              errors="replace", check=False)
    except OSError as error:
        raise Unusable("snakemake was not found; install it with: apt-get install snakemake"
                       ) from error
    if done.returncode != 0:
        last_line = done.stderr.strip().rpartition("\n")[2]
        raise Unusable(f"snakemake {option} fails: {last_line}")
    return done.stdout


def snakemake_options(needs_cluster: bool) -> list[str]:
    """The options that the installed version needs."""
    name = ask("--version").strip()
    numbers = re.search(r"(\d+)\.(\d+)", name)
    version = (int(numbers[1]), int(numbers[2])) if numbers else FIRST_WITH_PLUGINS
    if version < OLDEST:
        raise Unusable(f"Snakemake {name} is too old, as version {OLDEST[0]} or later is needed; "
                       "install one with: pipx install snakemake")
    if needs_cluster and version >= FIRST_WITH_PLUGINS and "--cluster-generic" not in ask("--help"):
        raise Unusable(f"Snakemake {name} needs a plugin to use Slurm; "
                       f"install it beside Snakemake with: pip install {CLUSTER_PLUGIN}")
    return ["--rerun-triggers", "mtime"] if version >= FIRST_WITH_TRIGGERS else []
