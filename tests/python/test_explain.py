"""Asking a plan why, and holding a waypoint."""

import numpy as np
import pytest

from radiowing import InputError


def test_an_explanation_has_the_plans_own_figures(plan):
    uav, slot = np.argwhere(plan.schedule >= 0)[1]
    why = plan.explain(uav, slot)
    assert why.senders[0].ugv == plan.schedule[uav, slot]
    assert why.rate_bps_hz == plan.link_rate_bps_hz[uav, slot]
    assert why.rate_bps_hz == pytest.approx(np.log2(1 + 10 ** (why.sinr_db / 10)))
    assert why.gain_in == "min_rate" and why.place_gain.ndim == 3
    assert np.nanmin(why.place_gain) < 0
    assert "Link budget" in str(why)
    with pytest.raises(InputError, match="no such UAV"):
        plan.explain(9, 0)


def test_a_pin_holds_a_waypoint(mission, plan):
    place = plan.uav_position_m[0, 3] + [0, 0, 4]
    pinned = mission.plan(start_from=plan, pins={(0, 3): place})
    assert pinned.uav_position_m[0, 3].tolist() == place.tolist()
    with pytest.raises(InputError, match=r"\[x, y, z\]"):
        mission.plan(pins={(0, 3): [1, 2]})
