"""The values that are about the day of the flight: robots, logs, and the state to plan from."""

import datetime
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from radiowing._errors import InputError
from radiowing._options import FilePath, path_bytes

Moment: TypeAlias = datetime.datetime | str | float
"""A date and time with its zone, or seconds on a log's own clock."""


@dataclass(frozen=True)
class Drive:
    """What keeps a real robot from driving its whole route at one speed."""

    accel_mps2: float
    corner_speed_mps: float
    """Through a right angle."""
    turn_radius_m: float = 0
    start_delay_s: float = 0


@dataclass(frozen=True, kw_only=True)
class UavState:
    """A UAV now. What is None is as the logs have it, or else as planned."""

    position_m: ArrayLike | None = None
    velocity_mps: ArrayLike | None = None
    battery_used_wh: float | None = None
    """Of the battery that it has."""
    is_withdrawn: bool = False
    """It serves nobody any more, and goes home."""


@dataclass(frozen=True, kw_only=True)
class UgvState:
    """A UGV now. How far it has come is given by `late_s` or by `driven_m`."""

    late_s: float | None = None
    driven_m: float | None = None
    hold_s: float = 0
    """It stands still for this long from now on."""
    backlog_mbit: float | None = None


@dataclass(frozen=True)
class PolicyFigures:
    """What to expect in flight if the links go by one policy. The shares need UGVs with data."""

    expected_min_rate_bps_hz: float
    p5_min_rate_bps_hz: float
    expected_delivered_share: float | None
    p5_delivered_share: float | None


@dataclass(frozen=True)
class LoggedVehicle:
    """How a vehicle kept to its plan. A negative lateness is early."""

    name: str
    final_late_s: float
    worst_late_s: float
    mean_off_plan_m: float
    most_off_path_m: float


@dataclass(frozen=True)
class Outcome:
    """A figure as flown, and had all kept to the plan. The two losses make up the difference."""

    flown: float
    unhindered: float
    lost_to_uavs: float
    lost_to_ugvs: float


@dataclass(frozen=True)
class Review:
    """A flight's logs beside its plan."""

    min_rate_bps_hz: Outcome
    delivered_share: Outcome | None
    """None if no UGV has data."""
    ugv_delivered_share: tuple[float, ...]
    uavs: tuple[LoggedVehicle, ...]
    """Those that have a log."""
    ugvs: tuple[LoggedVehicle, ...]
    obstacle_distance_m: float | None
    uav_distance_m: float | None
    plan_start: datetime.datetime | None
    """None if no log has UTC."""
    notices: tuple[str, ...]

    @classmethod
    def _from_record(cls, record: dict[str, Any]) -> Self:
        for key in ("min_rate_bps_hz", "delivered_share"):
            record[key] = record[key] and Outcome(**record[key])
        for key in ("uavs", "ugvs"):
            record[key] = tuple(LoggedVehicle(**vehicle) for vehicle in record[key])
        start = record["plan_start"]
        record["plan_start"] = datetime.datetime.fromisoformat(start) if start else None
        return cls(**record)


def moment_text(name: str, moment: Moment) -> str:
    if not isinstance(moment, datetime.datetime):
        return str(moment)
    if moment.utcoffset() is None:
        raise InputError(f"{name} needs a time zone, such as tzinfo=datetime.UTC")
    return moment.astimezone(datetime.UTC).isoformat()


def log_paths(logs: FilePath | Sequence[FilePath]) -> list[bytes]:
    if isinstance(logs, str | bytes | os.PathLike):
        return [path_bytes(logs)]
    return [path_bytes(log) for log in logs]


def plan_start_texts(plan_start: Moment | Sequence[Moment] | None) -> list[str]:
    if plan_start is None:
        return []
    if isinstance(plan_start, str) or not isinstance(plan_start, Sequence):
        return [moment_text("plan_start", plan_start)]
    return [moment_text("plan_start", moment) for moment in plan_start]


def triple(name: str, values: ArrayLike | None) -> list[float] | None:
    if values is None:
        return None
    array = np.asarray(values, dtype=np.float64)
    if array.shape != (3,):
        raise InputError(f"{name} has the shape {array.shape}, but must be x, y and z")
    return [float(value) for value in array]


def outline(corners: ArrayLike) -> list[list[float]]:
    array = np.asarray(corners, dtype=np.float64)
    if array.shape[1:] != (2,):
        raise InputError(f"a no-fly zone has the shape {array.shape}, but must be rows of x and y")
    return [[float(x_m), float(y_m)] for x_m, y_m in array]
