"""The commands and programs of the manual are run as they stand, and its links are followed."""

import re
import shutil
import sys
from pathlib import Path

import pytest

from radiowing import MissionPlan
from support import ROOT, run, run_python


def blocks_of(page, language):
    text = (ROOT / "docs" / page).read_text()
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def test_the_example():
    example = ROOT / "docs/example/judge_own_plan.py"
    said = run(sys.executable, example, ROOT / "scenes/campus.json", "own.h5")
    own = MissionPlan.load("own.h5")
    assert own.is_feasible and 0 < own.min_rate_bps_hz < own.upper_bound_bps_hz
    assert repr(own) in said and "<MissionPlan: joint" in said


@pytest.mark.skipif(not shutil.which("radiowing"), reason="built without the window")
def test_the_python_page():
    Path("scenes").symlink_to(ROOT / "scenes")
    blocks = blocks_of("python.md", "python")
    assert blocks
    run_python("\n".join(blocks))


@pytest.mark.skipif(not shutil.which("radiowing"), reason="built without the window")
def test_the_walkthrough():
    Path("scenes").symlink_to(ROOT / "scenes")
    run("bash", "-e", "-c", "\n".join(blocks_of("walkthrough.md", "sh")))
    plan = MissionPlan.load("town.h5")
    assert plan.is_feasible and plan.min_rate_bps_hz > 0
    assert plan.stress_test().flown_as == "ardupilot"
    missions = ("mission-1.plan", "mission-2.plan", "mission-ugv-4.plan")
    for name in (*missions, "site.png", "flights.png", "flights.pdf"):
        assert Path(name).stat().st_size > 1000


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)$", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [
        (page, link) for page in pages for link in re.findall(r"\]\(([^):]+)\)", prose_of(page))
    ]
    broken = []
    for page, link in links:
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(f"{page.name}: {link}")
    assert links and not broken
