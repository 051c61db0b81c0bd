"""What becomes of the UGVs' data."""

from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from radiowing._records import Percentiles


@dataclass(frozen=True, eq=False)
class DeliveryFigures:
    """What a plan, or a simple alternative to it, does with all the data."""

    delivered_share: float
    mean_wait_s: float
    finish_s: float | None
    """None if any data is missed."""
    job_energy_wh: float
    """Of all UAVs, each until its last move or its last data."""


@dataclass(frozen=True, eq=False)
class Alternative:
    """What a simple way to fly would deliver, at its best."""

    min_rate_bps_hz: float
    delivery: DeliveryFigures | None
    """None if no UGV has data."""

    @classmethod
    def _from_record(cls, record: dict[str, Any]) -> Self:
        figures = record["delivery"]
        return cls(
            record["min_rate_bps_hz"], None if figures is None else DeliveryFigures(**figures)
        )


@dataclass(frozen=True)
class MissedData:
    ugv: str
    mbit: float
    first_drop_s: float | None
    """None if the data is only left over at the end."""
    cause: Literal["out_of_range", "air_is_full", "no_time"]


@dataclass(frozen=True)
class FleetTrial:
    """One size of fleet that `Mission.size_fleet` tried."""

    uavs: int
    delivered_share: float
    expected_delivered_share: float
    p5_delivered_share: float


@dataclass(frozen=True, eq=False)
class Delivery(DeliveryFigures):
    """What becomes of the data, as planned."""

    headline: str
    upper_bound_share: float | None
    """Proved for the objective `data`."""
    lower_bound_finish_s: float | None
    """Proved for the objective `time`."""
    ugv_delivered_share: NDArray[np.float64]
    """[N], like the next two."""
    ugv_mean_wait_s: NDArray[np.float64]
    ugv_longest_wait_s: NDArray[np.float64]
    backlog_mbit: NDArray[np.float64]
    """[N, T]: what waits at the end of each slot."""
    delivered_mbit: NDArray[np.float64]
    """[N, T]: what has been delivered by then."""
    missed: tuple[MissedData, ...]
    fleet_sizes: tuple[FleetTrial, ...]

    @classmethod
    def _from_record(cls, record: dict[str, Any]) -> Self:
        for key in (
            "ugv_delivered_share",
            "ugv_mean_wait_s",
            "ugv_longest_wait_s",
            "backlog_mbit",
            "delivered_mbit",
        ):
            record[key] = np.asarray(record[key])
        record["missed"] = tuple(MissedData(**miss) for miss in record["missed"])
        record["fleet_sizes"] = tuple(FleetTrial(**trial) for trial in record["fleet_sizes"])
        return cls(**record)


@dataclass(frozen=True)
class DeliverySpread:
    """How the data fares in a stress test."""

    expected_delivered_share: float
    delivered_share: Percentiles
    mean_wait_s: Percentiles
    ugvs: tuple["DeliverySpread", ...]
    """The same for each UGV."""

    @classmethod
    def _from_record(cls, record: dict[str, Any]) -> Self:
        return cls(
            record["expected_delivered_share"],
            Percentiles(**record["delivered_share"]),
            Percentiles(**record["mean_wait_s"]),
            tuple(cls._from_record(ugv) for ugv in record["ugvs"]),
        )
