"""Plans UAV flights that collect data from ground robots (UGVs), and judges plans made elsewhere.

Lengths are in metres, with x east, y north and z up. Indices start at 0. The shapes of arrays use
M for the number of UAVs, N for the UGVs and T for the time slots. Start with `Mission`.
"""

from radiowing._core import VERSION
from radiowing._delivery import (
    Alternative,
    Delivery,
    DeliveryFigures,
    DeliverySpread,
    FleetTrial,
    MissedData,
)
from radiowing._errors import InputError, NoFeasiblePlan, RadiowingError, RadiowingWarning
from radiowing._flight import (
    Drive,
    LoggedVehicle,
    Outcome,
    PolicyFigures,
    Review,
    UavState,
    UgvState,
)
from radiowing._mission import Mission
from radiowing._options import DrawingOptions, FileOptions, ParameterValue
from radiowing._plan import MissionPlan, PlanningInterrupted
from radiowing._project import ProjectRun, load_runs
from radiowing._records import (
    Explanation,
    ExportedFiles,
    FragileSlot,
    MapGrid,
    ParameterInfo,
    Percentiles,
    ProbedLinks,
    RuleMargin,
    Safety,
    Sender,
    Sortie,
    StressSummary,
)

__version__ = VERSION
__all__ = [
    "Alternative",
    "Delivery",
    "DeliveryFigures",
    "DeliverySpread",
    "DrawingOptions",
    "Drive",
    "Explanation",
    "ExportedFiles",
    "FileOptions",
    "FleetTrial",
    "FragileSlot",
    "InputError",
    "LoggedVehicle",
    "MapGrid",
    "MissedData",
    "Mission",
    "MissionPlan",
    "NoFeasiblePlan",
    "Outcome",
    "ParameterInfo",
    "ParameterValue",
    "Percentiles",
    "PlanningInterrupted",
    "PolicyFigures",
    "ProbedLinks",
    "ProjectRun",
    "RadiowingError",
    "RadiowingWarning",
    "Review",
    "RuleMargin",
    "Safety",
    "Sender",
    "Sortie",
    "StressSummary",
    "UavState",
    "UgvState",
    "load_runs",
]
del VERSION
