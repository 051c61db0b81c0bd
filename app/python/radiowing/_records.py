"""The plain values that calls return."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from radiowing._options import ParameterValue


@dataclass(frozen=True)
class RuleMargin:
    """By how much one vehicle keeps one rule in one slot, or on the leg that starts there."""

    rule: str
    vehicle: str
    slot: int
    margin: float
    """Negative if the rule is broken."""
    unit: str
    message: str
    """What is wrong, as a sentence. It is empty if the rule is kept."""


@dataclass(frozen=True)
class Percentiles:
    """How one quantity varies over all flights of a stress test."""

    least: float
    p5: float
    median: float
    p95: float


@dataclass(frozen=True)
class FragileSlot:
    """A slot in which a UAV's link or flight often goes wrong."""

    uav: int
    slot: int
    outage_share: float
    collision_share: float
    rate_loss_share: float


@dataclass(frozen=True)
class StressSummary:
    """The outcome of flying a plan many times, with random errors of position, timing and map."""

    flights: int
    flown_as: str
    """The name of the autopilot, or "trajectory"."""
    exact_min_rate_bps_hz: float
    """The min rate without errors, traced at the exact waypoints in place of their cells."""
    expected_min_rate_bps_hz: float
    """The mean of the flights' min rates."""
    min_rate_bps_hz: Percentiles
    obstacle_distance_m: Percentiles
    """The closest approach in each flight."""
    uav_distance_m: Percentiles | None
    """None if there is only one UAV."""
    outage_share: float
    """The share of all links' time in which the rate is below the minimum rate."""
    collision_share: float
    """The share of the flights that hit an obstacle."""
    fragile_slots: tuple[FragileSlot, ...]
    notices: tuple[str, ...]

    @classmethod
    def _from_record(cls, record: dict[str, Any]) -> Self:
        for key in ("min_rate_bps_hz", "obstacle_distance_m", "uav_distance_m"):
            if record[key] is not None:
                record[key] = Percentiles(**record[key])
        record["fragile_slots"] = tuple(FragileSlot(**slot) for slot in record["fragile_slots"])
        return cls(**record)


@dataclass(frozen=True)
class ExportedFiles:
    paths: tuple[Path, ...]
    notices: tuple[str, ...]
    """What was found in checking the files, and how to use them."""


@dataclass(frozen=True, eq=False)
class Safety:
    """What becomes of a plan's missions when a control link is lost or a UAV runs late."""

    return_altitude_m: NDArray[np.float64]
    """[M]: the height above home at which a straight return clears the site."""
    too_late_s: float | None
    """The least lateness of one UAV against another that breaks the separation, if any does."""
    notices: tuple[str, ...]
    """In sentences, with the times at which a pilot has no line of sight."""


@dataclass(frozen=True)
class Sender:
    """A UGV that sends on a UAV's channel. The loss includes the gains of both antennas."""

    ugv: int
    power_dbm: float
    loss_db: float
    takes_turns: bool
    """Under carrier sense: it shares the air with the served UGV, and does not interfere."""


@dataclass(frozen=True, eq=False)
class Explanation:
    """Why a UAV is where it is in one slot. Printed, it reads as `radiowing-cli explain` does."""

    senders: tuple[Sender, ...]
    """The UGV that it serves, and then the others on its channel. Empty if it serves nobody."""
    sinr_db: float
    rate_bps_hz: float
    binding_rules: tuple[str, ...]
    place_gain: NDArray[np.float32]
    """[z, y, x]: what the objective would gain if the UAV were in that cell for this slot."""
    gain_in: Literal["min_rate", "delivered", "finish", "energy", "wait"]
    gain_unit: str
    report: tuple[str, ...]

    def __str__(self) -> str:
        return "\n".join(self.report)


@dataclass(frozen=True)
class Sortie:
    """One flight from a pad and back to it. A UAV without a pad has one, of the whole plan."""

    uav: int
    take_off_s: float
    landed_s: float
    energy_wh: float


@dataclass(frozen=True)
class MapGrid:
    """The cubic cells of a radio map."""

    corner_m: tuple[float, float, float]
    """The low corner of the first cell."""
    cell_m: float
    cell_counts: tuple[int, int, int]
    """Along x, y and z. A map's array has them in the opposite order."""

    def centres_m(self) -> tuple[NDArray[np.float64], ...]:
        """The x, the y and the z of the cells' centres."""
        return tuple(
            corner_m + self.cell_m * (np.arange(count, dtype=np.float64) + 0.5)
            for corner_m, count in zip(self.corner_m, self.cell_counts, strict=True)
        )


@dataclass(frozen=True, eq=False)
class ProbedLinks:
    loss_db: NDArray[np.float32]
    """Infinite for a receiver inside a building."""
    line_of_sight: NDArray[np.bool_]


@dataclass(frozen=True)
class ParameterInfo:
    key: str
    kind: Literal["real", "optional real", "integer", "flag", "choice"]
    default: ParameterValue
    unit: str
    min: float
    """With `max`, the range of a number."""
    max: float
    choices: tuple[str, ...]
    help: str
