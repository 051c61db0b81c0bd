"""A finished plan."""

import datetime
import math
import os
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from radiowing import _core
from radiowing._delivery import Alternative, Delivery, DeliverySpread
from radiowing._errors import InputError, warn_of
from radiowing._flight import (
    Moment,
    PolicyFigures,
    Review,
    UavState,
    UgvState,
    log_paths,
    moment_text,
    outline,
    plan_start_texts,
    triple,
)
from radiowing._options import (
    Autopilot,
    DrawingOptions,
    FilePath,
    ParameterValue,
    checked_count,
    checked_seed,
    flag_texts,
    parameter_texts,
    path_bytes,
)
from radiowing._records import (
    Explanation,
    ExportedFiles,
    RuleMargin,
    Safety,
    Sender,
    Sortie,
    StressSummary,
)
from radiowing._task import Task, run_task

if TYPE_CHECKING:
    from radiowing._mission import Mission

# How long Ctrl-C waits for the planner to hand over its best plan. Longer saves the plans of
# larger missions, and keeps the user waiting.
_HANDOVER_S = 10.0


def read_only(buffer: object) -> NDArray[Any]:
    """Writing to such an array would not change its owner, so NumPy is told to refuse that."""
    array = np.asarray(buffer)
    array.flags.writeable = False
    return array


class MissionPlan:
    """Paths, schedule and power, with the mission and the maps that they were made for.

    It comes from `Mission.plan`, `Mission.judge` or `MissionPlan.load`, and never changes. To try a
    change, copy its arrays and give them to `plan.mission.judge`.
    """

    def __init__(self, native: _core.MissionPlan) -> None:
        self._native = native

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Opens a result file, or the run that a project has in view."""
        return cls(run_task(lambda _: _core.MissionPlan.load(path_bytes(path))))

    def save(self, path: FilePath) -> None:
        """Writes a result file (HDF5), which the window and the command line can open."""
        run_task(lambda token: self._native.cancellable_by(token).save(path_bytes(path)))

    def export(
        self,
        path: FilePath,
        content: str | None = None,
        *,
        autopilot: Autopilot | None = None,
        start_time: datetime.datetime | str | None = None,
        rate_hz: float | None = None,
        parameters: Mapping[str, ParameterValue] | None = None,
        **drawing: Unpack[DrawingOptions],
    ) -> ExportedFiles:
        """Writes what `radiowing-cli export` writes for this extension and `content`.

        `parameters` may set `elevation_m` and the autopilot's limits. Pictures and videos need the
        desktop program `radiowing` on the PATH.
        """
        record = run_task(
            lambda token: self._native.cancellable_by(token).export_files(
                path_bytes(path),
                content or "",
                autopilot or "",
                moment_text("start_time", start_time or ""),
                rate_hz,
                parameter_texts(parameters),
                flag_texts(drawing),
            )
        )
        warn_of(record["notices"])
        paths = tuple(Path(os.fsdecode(written)) for written in record["paths"])
        return ExportedFiles(paths, record["notices"])

    def open_in_window(self, path: FilePath | None = None) -> Path:
        """Saves the plan and opens it in the desktop program, without waiting for that to close.

        Without a path the file goes to a new temporary folder, which stays. Returns the path.
        """
        wanted = b"" if path is None else path_bytes(path)
        saved = run_task(lambda token: self._native.cancellable_by(token).open_in_window(wanted))
        return Path(os.fsdecode(saved))

    def stress_test(
        self,
        *,
        seed: int = 1,
        autopilot: Autopilot | None = None,
        parameters: Mapping[str, ParameterValue] | None = None,
    ) -> StressSummary:
        """Flies the plan many times with random errors, which `parameters` (errors.*) may change.

        With an `autopilot`, it tests the missions that would be exported for that autopilot.
        """
        record = run_task(
            lambda token: self._native.cancellable_by(token).stress_test(
                checked_seed(seed), autopilot or "", parameter_texts(parameters)
            )
        )
        warn_of(record["notices"])
        return StressSummary._from_record(record)

    def stress_delivery(
        self,
        *,
        seed: int = 1,
        autopilot: Autopilot | None = None,
        parameters: Mapping[str, ParameterValue] | None = None,
    ) -> DeliverySpread | None:
        """How the data fares in the same flights as `stress_test`; None if no UGV has data."""
        record = run_task(
            lambda token: self._native.cancellable_by(token).stress_delivery(
                checked_seed(seed), autopilot or "", parameter_texts(parameters)
            )
        )
        return None if record is None else DeliverySpread._from_record(record)

    def stress_policies(
        self,
        *,
        seed: int = 1,
        autopilot: Autopilot | None = None,
        parameters: Mapping[str, ParameterValue] | None = None,
    ) -> dict[str, PolicyFigures]:
        """The same flights as `stress_test`, with links by "timetable" and by "need"."""
        records = run_task(
            lambda token: self._native.cancellable_by(token).stress_policies(
                checked_seed(seed), autopilot or "", parameter_texts(parameters)
            )
        )
        return {name: PolicyFigures(**record) for name, record in records.items()}

    def review(
        self,
        logs: FilePath | Sequence[FilePath],
        *,
        plan_start: Moment | Sequence[Moment] | None = None,
        parameters: Mapping[str, ParameterValue] | None = None,
    ) -> Review:
        """Sets the UAVs' and UGVs' logs beside the plan. `parameters` may set radio.link_policy.

        `plan_start` is the first slot, for all logs or for each. By default it is found in them.
        """
        record = run_task(
            lambda _: self._native.review(
                log_paths(logs), plan_start_texts(plan_start), parameter_texts(parameters)
            )
        )
        warn_of(record["notices"])
        return Review._from_record(record)

    def replan(
        self,
        at_s: float | None = None,
        *,
        logs: FilePath | Sequence[FilePath] = (),
        plan_start: Moment | Sequence[Moment] | None = None,
        uavs: Mapping[str, UavState] | None = None,
        ugvs: Mapping[str, UgvState] | None = None,
        no_fly_zones: Sequence[ArrayLike] = (),
        seed: int = 1,
        threads: int = 0,
        time_limit_s: float | None = None,
    ) -> "MissionPlan":
        """Plans the rest of the flight from `at_s`, or from where the first of the logs ends.

        The state is as planned, unless the logs or `uavs` and `ugvs` (by name) say otherwise. Each
        new zone is an outline. The answer has all slots, and `alternatives["carrying_on"]` tells
        what this plan would give. Raises NoFeasiblePlan if none is found.
        """
        require_time_limit(time_limit_s)
        uav_states = {
            name: (
                triple("position_m", uav.position_m),
                triple("velocity_mps", uav.velocity_mps),
                uav.battery_used_wh,
                uav.is_withdrawn,
            )
            for name, uav in (uavs or {}).items()
        }
        ugv_states = {
            name: (ugv.late_s, ugv.driven_m, ugv.hold_s, ugv.backlog_mbit)
            for name, ugv in (ugvs or {}).items()
        }
        return plan_of(
            Task(),
            lambda token: self._native.cancellable_by(token).replan(
                at_s,
                log_paths(logs),
                plan_start_texts(plan_start),
                uav_states,
                ugv_states,
                [outline(zone) for zone in no_fly_zones],
                checked_seed(seed),
                checked_count("threads", threads),
                time_limit_s,
            ),
        )

    @property
    def resumed_at_s(self) -> float | None:
        """For a plan from `replan`: the moment from which it is new."""
        return self._native.resumed_at_s()

    @cached_property
    def delivery(self) -> Delivery | None:
        """What becomes of the data, as planned; None if no UGV has any."""
        record = self._native.delivery()
        return None if record is None else Delivery._from_record(record)

    @cached_property
    def safety(self) -> Safety:
        """The return altitudes, and how late is too late."""
        record = self._native.safety()
        return Safety(
            read_only(record["return_altitude_m"]), record["too_late_s"], record["notices"]
        )

    @property
    def sorties(self) -> tuple[Sortie, ...]:
        """Those of each UAV in turn."""
        return tuple(Sortie(*figures) for figures in self._native.sorties())

    def explain(self, uav: int, slot: int) -> Explanation:
        """Whom that UAV serves then and why, its link budget, and what holds it where it is."""
        senders, sinr_db, rate_bps_hz, rules, place_gain, gain_in, gain_unit, report = run_task(
            lambda _: self._native.explain(checked_count("uav", uav), checked_count("slot", slot))
        )
        return Explanation(
            senders=tuple(Sender(*figures) for figures in senders),
            sinr_db=sinr_db,
            rate_bps_hz=rate_bps_hz,
            binding_rules=tuple(rules),
            place_gain=read_only(place_gain),
            gain_in=gain_in,
            gain_unit=gain_unit,
            report=tuple(report),
        )

    @property
    def alternatives(self) -> dict[str, Alternative]:
        """Those that apply of mast, parking, following, touring, another_channel, carrying_on."""
        return {
            name: Alternative._from_record(record)
            for name, record in self._native.alternatives().items()
        }

    @property
    def advice(self) -> tuple[str, ...]:
        """Says where an alternative does as well as the plan."""
        return self._native.advice()

    @property
    def mission(self) -> "Mission":
        """A copy of the mission that the plan is for, with the same radio maps."""
        from radiowing._mission import Mission  # That module imports this one.

        return Mission(self._native.mission())

    @cached_property
    def uav_position_m(self) -> NDArray[np.float64]:
        """[M, T, 3]: the paths."""
        return read_only(self._native.uav_position_m())

    @cached_property
    def schedule(self) -> NDArray[np.int32]:
        """[M, T]: the UGV that each UAV serves, or -1."""
        return read_only(self._native.schedule())

    @cached_property
    def power_w(self) -> NDArray[np.float64]:
        """[N, T]. A UGV transmits only in the slots in which it is served."""
        return read_only(self._native.power_w())

    @cached_property
    def link_rate_bps_hz(self) -> NDArray[np.float64]:
        """[M, T]."""
        return read_only(self._native.link_rate_bps_hz())

    @cached_property
    def ugv_rate_bps_hz(self) -> NDArray[np.float64]:
        """[N], averaged over all slots."""
        return read_only(self._native.ugv_rate_bps_hz())

    @cached_property
    def channel(self) -> NDArray[np.int32]:
        """[M]: each UAV's channel."""
        return read_only(self._native.channel())

    @cached_property
    def link_goodput_mbps(self) -> NDArray[np.float64]:
        """[M, T]. Without a real radio, this and the other Mbit/s are Shannon's limit."""
        return read_only(self.link_rate_bps_hz * self._native.mbps_per_bps_hz())

    @cached_property
    def ugv_rate_mbps(self) -> NDArray[np.float64]:
        """[N], averaged over all slots."""
        return read_only(self.ugv_rate_bps_hz * self._native.mbps_per_bps_hz())

    @cached_property
    def ugv_capacity_mb(self) -> NDArray[np.float64]:
        """[N]: the megabytes that each UGV's links can carry in all slots."""
        return read_only(self._native.ugv_capacity_mb())

    @property
    def min_rate_mbps(self) -> float:
        return self.min_rate_bps_hz * self._native.mbps_per_bps_hz()

    @property
    def expected_min_rate_mbps(self) -> float:
        return self.expected_min_rate_bps_hz * self._native.mbps_per_bps_hz()

    @property
    def p5_min_rate_mbps(self) -> float:
        return self.p5_min_rate_bps_hz * self._native.mbps_per_bps_hz()

    @cached_property
    def mission_energy_wh(self) -> NDArray[np.float64]:
        """[M], with take-off and landing; with several batteries, that of the one most used."""
        return read_only(self._native.mission_energy_wh())

    @property
    def min_rate_bps_hz(self) -> float:
        """The rate of the worst-served UGV, as planned."""
        return self._native.min_rate_bps_hz()

    @property
    def expected_min_rate_bps_hz(self) -> float:
        """The mean min rate in the stress test, which runs when it is first needed."""
        return self.stress_test().expected_min_rate_bps_hz

    @property
    def p5_min_rate_bps_hz(self) -> float:
        """One flight in twenty of the stress test gets less than this."""
        return self.stress_test().min_rate_bps_hz.p5

    @property
    def collision_share(self) -> float:
        """The share of the stress test's flights that hit an obstacle."""
        return self.stress_test().collision_share

    @property
    def upper_bound_bps_hz(self) -> float | None:
        """No feasible plan for this mission has a higher min rate."""
        return self._native.upper_bound_bps_hz()

    @property
    def gap_percent(self) -> float | None:
        """How far the min rate is below the bound, rounded up to a tenth."""
        return self._native.gap_percent()

    @property
    def bound_is_simple(self) -> bool:
        """Whether the bound only counts links. It holds all the same, but may be far too high."""
        return self._native.bound_is_simple()

    @property
    def is_feasible(self) -> bool:
        """Whether the plan keeps every rule."""
        return self._native.is_feasible()

    @property
    def violations(self) -> tuple[RuleMargin, ...]:
        """Every place at which a rule is broken."""
        return tuple(RuleMargin(**record) for record in self._native.violations())

    @property
    def tightest_margins(self) -> tuple[RuleMargin, ...]:
        """For each rule that applies, the place with the least margin."""
        return tuple(RuleMargin(**record) for record in self._native.tightest_margins())

    @property
    def algorithm(self) -> str:
        return self._native.algorithm()

    @property
    def recipe(self) -> str:
        """The stages that made the plan; empty if the plan was made elsewhere."""
        return self._native.recipe()

    @property
    def seconds(self) -> float:
        """The time that planning took, without tracing. It is 0 for a judged plan."""
        return self._native.seconds()

    @property
    def stopped_early(self) -> bool:
        """Whether the time limit, `on_progress` or Ctrl-C ended the run."""
        return self._native.stopped_early()

    @property
    def notices(self) -> tuple[str, ...]:
        """From the call that made the plan. A result file keeps them."""
        return self._native.notices()

    def __repr__(self) -> str:
        rate = f"{self.min_rate_bps_hz:.3f} bps/Hz"
        if self._native.has_real_radio():
            rate = f"{self.min_rate_mbps:.2f} Mbit/s"
        text = f"{self.algorithm}, min rate {rate} as planned"
        if self.delivery is not None:
            text = f"{self.algorithm}. {self.delivery.headline}"
        if not self.is_feasible:
            text += f", NOT FEASIBLE: {len(self.violations)} violation(s)"
        elif self.gap_percent is not None:
            bound = "the simple bound" if self.bound_is_simple else "the bound"
            text += f", {self.gap_percent}% below {bound}"
        return f"<MissionPlan: {text}>"


def require_time_limit(time_limit_s: float | None) -> None:
    if time_limit_s is not None and (math.isnan(time_limit_s) or time_limit_s <= 0):
        raise InputError(f"time_limit_s is {time_limit_s}, but must be positive")


def plan_of(
    task: Task[_core.MissionPlan], planner: Callable[[_core.CancelToken], _core.MissionPlan]
) -> MissionPlan:
    try:
        native = task.run(planner)
    except KeyboardInterrupt:
        best = task.answer_after_cancel(_HANDOVER_S)
        raise PlanningInterrupted(None if best is None else MissionPlan(best)) from None
    warn_of(native.notices())
    return MissionPlan(native)


class PlanningInterrupted(KeyboardInterrupt):
    """Ctrl-C in `Mission.plan`. `best_plan` is the best feasible plan so far, if there is one."""

    __module__ = "radiowing"

    def __init__(self, best_plan: MissionPlan | None) -> None:
        super().__init__(best_plan)
        self.best_plan = best_plan
