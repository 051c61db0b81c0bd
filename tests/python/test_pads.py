"""Plans from pads, and what they do when things go wrong."""

import pytest

from radiowing import InputError, MissionPlan


def test_a_plan_from_pads_has_sorties_and_return_altitudes(mission):
    mission.apply_preset("x500-ardupilot")
    for key, value in {"slots": 61, "slot_s": 2, "joint.effort": 0.01, "errors.draws": 5}.items():
        mission.set(key, value)
    mission.set_drive("ardurover")
    mission.place_pads(10, 10)
    assert mission.uav_ends_m[0].tolist() == [[10, 10, 0], [10, 10, 0]]
    plan = mission.plan()
    assert plan.uav_position_m[:, [0, -1], 2].max() == 0
    first = plan.sorties[0]
    assert first.energy_wh == pytest.approx(plan.mission_energy_wh[first.uav])
    assert first.energy_wh >= 247 * (first.landed_s - first.take_off_s) / 3600
    assert plan.safety.return_altitude_m.min() >= 15 and plan.safety.too_late_s is None

    plan.save("pads.h5")
    assert MissionPlan.load("pads.h5").safety.notices == plan.safety.notices


def test_a_pad_needs_room(mission):
    with pytest.raises(InputError, match="no open ground"):
        mission.place_pads(5000, 5000)
