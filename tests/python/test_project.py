"""A project that the window saved, from Python and from the command line."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from radiowing import InputError, Mission, MissionPlan, load_runs
from support import ROOT, cli

PROJECT = ROOT / "tests/fixtures/project-v1.radiowing"


def test_every_run_comes_with_its_name():
    runs = load_runs(PROJECT)
    assert [(run.number, run.name, run.was_stopped, run.is_in_view) for run in runs] == [
        (1, "First try", False, False),
        (2, "", False, True),
    ]
    assert [run.plan.min_rate_bps_hz for run in runs] == pytest.approx([8.884, 8.884], abs=1e-3)
    assert Mission.load(PROJECT).to_dict()["name"] == "Two runs"
    with pytest.raises(InputError, match="missing.radiowing"):
        load_runs("missing.radiowing")


def test_a_run_is_written_as_a_result():
    listed = cli("runs", PROJECT, "--run", "First try", "-o", "first.h5")["runs"]
    assert [run["is_in_view"] for run in listed] == [False, True]
    np.testing.assert_array_equal(
        MissionPlan.load("first.h5").uav_position_m, load_runs(PROJECT)[0].plan.uav_position_m
    )
    assert cli("check", "first.h5")["faults"] == []


def test_no_save_replaces_a_project(plan, mission):
    shutil.copy(PROJECT, "work.radiowing")
    for save in (plan.save, mission.save):
        with pytest.raises(InputError, match="project"):
            save("work.radiowing")
    assert Path("work.radiowing").read_bytes() == PROJECT.read_bytes()
