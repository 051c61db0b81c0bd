"""Data, and what becomes of it."""

import pytest

from radiowing import InputError, MissionPlan, RadiowingWarning
from support import cli


@pytest.fixture
def job(mission):
    mission.set("joint.effort", 0.02)
    mission.set_data(mission.ugv_names[0], stream_mbps=1, deadline_s=3)
    mission.add_sensor("Well", 10, 90, stored_mbit=20)
    return mission


def test_a_plan_tells_what_arrives(job):
    assert job.get("objective") == "data"
    plan = job.plan()
    delivery = plan.delivery
    assert delivery.delivered_share == pytest.approx(1) and delivery.missed == ()
    assert delivery.delivered_mbit[-1, -1] == pytest.approx(20)
    assert delivery.backlog_mbit.shape == plan.power_w.shape
    assert delivery.headline in repr(plan)
    assert plan.alternatives["parking"].delivery.delivered_share <= delivery.upper_bound_share
    assert any(line.startswith("Parking does as well") for line in plan.advice)
    assert len(plan.stress_delivery().ugvs) == len(job.ugv_names)

    plan.save("job.h5")
    assert MissionPlan.load("job.h5").delivery.finish_s == delivery.finish_s
    expected = cli("check", "job.h5")["expected_delivered_share"]
    assert expected == pytest.approx(plan.stress_delivery().expected_delivered_share)


def test_a_judged_plan_tells_who_misses_data(job):
    plan = job.plan()
    schedule = plan.schedule.copy()
    schedule[schedule == len(job.ugv_names) - 1] = -1
    [miss] = job.judge(plan.uav_position_m, schedule, plan.power_w).delivery.missed
    assert (miss.ugv, miss.mbit, miss.first_drop_s) == ("Well", 20, None)


def test_sizing_warns_if_no_fleet_is_enough(job):
    assert len(job.size_fleet(0.5).mission.uav_names) == 1
    job.set_data("Well", stored_mbit=1e6)
    with pytest.warns(RadiowingWarning, match="no fleet"):
        plan = job.size_fleet(most_uavs=2)
    assert [trial.uavs for trial in plan.delivery.fleet_sizes] == [1, 2]


def test_bad_data_leaves_the_mission_as_it_was(mission, plan):
    before = mission.to_dict()
    with pytest.raises(InputError, match="stored_mbit"):
        mission.add_sensor("Well", 10, 90, stored_mbit=-1)
    with pytest.raises(InputError, match="Nobody"):
        mission.set_data("Nobody", stored_mbit=1)
    assert mission.to_dict() == before
    assert plan.delivery is None and plan.stress_delivery() is None
