"""What needs the desktop program."""

import os
import shutil
import signal
import struct
import tempfile
from pathlib import Path

import pytest

from radiowing import InputError, MissionPlan
from support import straight_arrays

pytestmark = pytest.mark.skipif(not shutil.which("radiowing"), reason="built without the window")


def processes_given(path):
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            words = (process / "cmdline").read_bytes().split(b"\0")
        except OSError:
            continue
        if os.fsencode(path) in words:
            found.append(int(process.name))
    return found


@pytest.fixture
def own(mission, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", tempfile.mkdtemp(dir=tmp_path))
    return mission.judge(*straight_arrays(mission), name="mine")


def test_a_judged_plan_opens_in_the_window(own):
    path = own.open_in_window()
    windows = processes_given(path)
    for window in windows:
        os.kill(window, signal.SIGKILL)
    assert len(windows) == 1 and MissionPlan.load(path).algorithm == "mine"


def test_pictures_are_drawn_and_leave_nothing_behind(own):
    (picture,) = own.export("view.png", view="top", size="400x300", no_legend=True).paths
    assert struct.unpack(">II", picture.read_bytes()[16:24]) == (400, 300)
    assert own.export("-rate.pdf", "rate").paths[0].read_bytes().startswith(b"%PDF")
    with pytest.raises(InputError, match="did you mean 'gantt'"):
        own.export("chart.png", "gant")
    assert list(Path(os.environ["TMPDIR"]).glob("radiowing-*")) == []


@pytest.mark.filterwarnings("ignore::radiowing.RadiowingWarning")
def test_a_briefing_is_drawn_alone_and_beside_the_missions(plan):
    plan.export("day.pdf", "briefing")
    plan.export("flight.plan")
    for name in ("day.pdf", "flight-briefing.pdf"):
        assert Path(name).read_bytes().startswith(b"%PDF")


def test_a_window_that_cannot_open_says_why(own, monkeypatch):
    monkeypatch.delenv("DISPLAY")
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    with pytest.raises(InputError, match="there is no display"):
        own.open_in_window("mine.h5")
    assert MissionPlan.load("mine.h5").algorithm == "mine"
    if not Path("/proc/self/exe").resolve().with_name("radiowing").exists():
        monkeypatch.setenv("PATH", "")
        with pytest.raises(InputError, match="need the desktop program"):
            own.open_in_window()
