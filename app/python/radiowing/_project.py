"""The runs of a project that the window has saved."""

from dataclasses import dataclass

from radiowing import _core
from radiowing._options import FilePath, path_bytes
from radiowing._plan import MissionPlan
from radiowing._task import run_task


@dataclass(frozen=True)
class ProjectRun:
    """One plan of a project. Its name is empty unless the user has given it one."""

    number: int
    name: str
    was_stopped: bool
    is_in_view: bool
    plan: MissionPlan


def load_runs(path: FilePath) -> tuple[ProjectRun, ...]:
    """Every run of a project. `MissionPlan.load` gives the one in view."""
    runs = run_task(lambda _: _core.MissionPlan.load_runs(path_bytes(path)))
    return tuple(
        ProjectRun(number, name, was_stopped, is_in_view, MissionPlan(native))
        for number, name, was_stopped, is_in_view, native in runs
    )
