"""Robots with limits, links by need, logs, and planning the rest of a flight."""

import datetime
from pathlib import Path

import numpy as np
import pytest

from radiowing import Drive, InputError, Mission, MissionPlan, RadiowingWarning, UavState, UgvState
from support import cli, small_scenario

START = datetime.datetime(2030, 5, 17, 9, 30, tzinfo=datetime.UTC)


@pytest.fixture(scope="module")
def job():
    scenario = small_scenario() | {"slots": 30, "objective": "data", "joint": {"effort": 0.02}}
    scenario["ugvs"][0] |= {"speed_mps": 2, "stream_mbps": 2, "deadline_s": 5}
    scenario["ugvs"][1] |= {"stored_mbit": 80}
    return Mission.from_dict(scenario).plan()


def test_limits_slow_a_robot(mission):
    mission.set_drive(Drive(accel_mps2=0.5, corner_speed_mps=1, start_delay_s=1), "West")
    assert mission.ugv_position_m[0, 5, 1] == pytest.approx(10 + 0.5 * 4**2 / 2)
    mission.set_drive("ardurover")
    assert ["drive" in ugv for ugv in mission.to_dict()["ugvs"]] == [True, True, False]
    with pytest.raises(InputError, match="drives a route at a speed"):
        mission.set_drive("ardurover", "Nöde")


def test_both_policies_are_those_of_the_command_line(job):
    job.save("job.h5")
    printed = cli("stress", "job.h5", "--set", "errors.ugv_late_s=10")["link_policies"]
    policies = job.stress_policies(parameters={"errors.ugv_late_s": 10})
    assert {name: vars(figures) for name, figures in policies.items()} == printed


def test_the_rest_is_planned_from_a_given_state(job):
    rest = job.replan(
        10,
        uavs={
            "Alpha": UavState(position_m=(15, 30, 30), velocity_mps=np.zeros(3)),
            "Bravo": UavState(is_withdrawn=True),
        },
        ugvs={"West": UgvState(late_s=4), "East": UgvState(backlog_mbit=80)},
        no_fly_zones=[[(0, 110), (5, 110), (5, 115)]],
    )
    assert rest.resumed_at_s == 10 and job.resumed_at_s is None and rest.is_feasible
    assert rest.uav_position_m[0, 10].tolist() == [15, 30, 30]
    assert rest.mission.ugv_position_m[0, 20] == pytest.approx(job.mission.ugv_position_m[0, 16])
    assert (rest.schedule[1, 10:] == -1).all()
    assert rest.delivery.delivered_share > rest.alternatives["carrying_on"].delivery.delivered_share
    rest.save("rest.h5")
    assert MissionPlan.load("rest.h5").resumed_at_s == 10


def test_a_bad_state_names_its_cause(job):
    with pytest.raises(InputError, match="position_m has the shape"):
        job.replan(10, uavs={"Alpha": UavState(position_m=(1, 2))})
    with pytest.raises(InputError, match="Alpha"):
        job.replan(10, uavs={"Alfa": UavState()})
    with pytest.raises(InputError, match="give the moment"):
        job.replan()


@pytest.mark.filterwarnings("ignore::radiowing.RadiowingWarning")
def test_a_robots_log_is_reviewed_and_planned_from(job):
    rows = [f"{START.timestamp() + 3 + t},20,{10 + 2 * t}" for t in range(13)]
    Path("west.csv").write_text("\n".join(["time_s,x,y", *rows]))
    review = job.review("west.csv", plan_start=START)
    assert review.plan_start == START and review.uavs == ()
    assert review.ugvs[0].name == "West" and review.ugvs[0].final_late_s == pytest.approx(
        3, abs=0.1
    )
    share = review.delivered_share
    assert share.flown + share.lost_to_uavs + share.lost_to_ugvs == pytest.approx(share.unhindered)
    assert job.replan(logs=["west.csv"], plan_start=START).resumed_at_s == 15


def test_an_edit_starts_from_the_old_plan(job):
    edited = job.mission
    edited.set("joint.effort", 0.01)
    assert edited.plan(start_from=job).delivery.delivered_share >= job.delivery.delivered_share
    edited.set("slots", 40)
    with pytest.warns(RadiowingWarning, match="was made afresh"):
        edited.plan(start_from=job)
