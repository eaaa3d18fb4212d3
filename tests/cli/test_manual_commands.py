"""The commands of the README and the walk-through work as written, and the docs' links hold."""
import re
import subprocess

import pytest

from helpers import PROGRAM, ROOT, SAMPLE, roadspot

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def commands(page):
    blocks = re.findall(r"^```sh\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S)
    return [line for block in blocks for line in block.replace("\\\n", " ").splitlines()]


@pytest.fixture(name="root")
def root_fixture(tmp_path):
    """A stand-in for the project's root, where set-up and build have nothing left to do."""
    for folder in ("build", "scripts"):
        (tmp_path / folder).mkdir()
    (tmp_path / "build" / "roadspot").symlink_to(PROGRAM)
    (tmp_path / "sample_data").symlink_to(SAMPLE)
    (tmp_path / "scripts" / "demo.sh").symlink_to(ROOT / "scripts" / "demo.sh")
    for script in ("setup.sh", "build.sh"):
        (tmp_path / "scripts" / script).symlink_to("/bin/true")
    return tmp_path


@pytest.mark.parametrize("page, outputs", [
    ("README.md", ["demo.gpkg", "demo.html", "demo.xlsx", "demo-works.gpkg", "demo-works.html",
                   "town.gpkg", "town.html"]),
    ("docs/evaluate.md", ["works.gpkg", "works.html"]),
    ("docs/walkthrough.md",
     ["town.gpkg", "town.html", "town.xlsx", "check.gpkg", "severe.html", "works.html"]),
    ("docs/hotspots.md", ["town.html", "severe.gpkg", "check.gpkg"]),
])
def test_the_commands_run(root, page, outputs):
    for command in commands(page):
        if not command.startswith("scripts/test.sh"):  # That one is running this test.
            subprocess.run(["bash", "-ec", command], cwd=root, check=True)
    assert all((root / output).stat().st_size > 0 for output in outputs)


def test_ci_calls_the_test_command_of_the_readme():
    assert commands("README.md")[1].startswith("scripts/test.sh")
    assert "scripts/test.sh" in (ROOT / ".ci" / "run").read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_options_in_the_walkthrough_exist():
    known = {option for command in ("run", "evaluate")
             for option in re.findall(r"--[a-z-]+", roadspot(command, "--help").stdout)}
    for page in ("walkthrough", "outputs", "methods", "limits", "hotspots", "corridors",
                 "diagnosis", "excess-test", "ranking-method"):
        text = (ROOT / "docs" / f"{page}.md").read_text("utf-8")
        text = re.sub(r"scripts/benchmarks/[^`\n]*", "", text)  # These have options of their own.
        assert set(re.findall(r"--[a-z][a-z-]+", text)) - known <= {"--add"}
