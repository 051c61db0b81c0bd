#!/usr/bin/python3
"""Compares two builds of radiowing-cli, such as those before and after a change.

    compare_builds.py OLD NEW plans [WORD]
        Makes a seeded plan by every route through the planner with both, and lists those that
        differ. WORD picks routes by name. The exit status is 1 if any differ.
    compare_builds.py OLD NEW times PAIRS SCENARIO [PLAN OPTIONS]
        Plans the scenario with each build in turn, and prints the ratios of rate and time.

Plans depend on the processor's vector instructions, so they are compared and not stored.
"""

import itertools
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import h5py

SCENE = Path(__file__).resolve().parents[2] / "scenes" / "campus.json"
QUICK = [
    "radio.cell_m=15",
    "radio.max_power_w=0.01",
    "joint.effort=0.2",
    "joint.bound_effort=0.05",
    "errors.draws=20",
    "swarm.particles=10",
    "swarm.iterations=5",
    "sca.rounds=1",
    "sca.max_iterations=2",
]
PLANNERS = {
    "joint": [],
    "robust": ["--robust"],
    "paper": ["--algorithm", "ws-pso-cm", "--set", "sca.rebalance=false"],
}
BASELINES = ["ws-pso-cm", "pso-cm", "pso", "ga", "round-robin", "fixed-power"]
LENGTHS = {"short": ["slots=40", "slot_s=3"], "long": ["slots=130", "slot_s=1"]}
RULES = {
    "wait": ["radio.max_wait_s=30"],
    "battery": ["flight.battery_rule=enforce", "flight.battery_wh=8.5"],
    "channels": ["radio.separate_channels=true"],
}


def settings(*assignments: str) -> list[str]:
    return [word for assignment in assignments for word in ("--set", assignment)]


def routes() -> Iterator[tuple[str, list[str]]]:
    for planner, length, maps, preset in itertools.product(
        PLANNERS, LENGTHS, ["whole", "needed"], ["multirotor", "ardupilot"]
    ):
        chosen = settings(*QUICK, *LENGTHS[length], f"radio.maps={maps}")
        yield (
            f"{planner} {length} {maps} {preset}",
            [*PLANNERS[planner], "--preset", preset, *chosen],
        )
    for rule, length, preset in itertools.product(RULES, LENGTHS, ["multirotor", "px4"]):
        chosen = settings(*QUICK, *LENGTHS[length], *RULES[rule])
        if (rule, preset) == ("battery", "px4"):
            # A mission's slow take-off and landing need more.
            chosen += settings("flight.battery_wh=11.8")
        yield f"{rule} {length} {preset}", ["--preset", preset, *chosen]
    for baseline in BASELINES:
        yield baseline, ["--algorithm", baseline, *settings(*QUICK)]


def plan(cli: str, scene: str, options: list[str], output: Path) -> dict[str, float]:
    """Starts with an empty cache. The summary has no rate if no plan was found."""
    with tempfile.TemporaryDirectory() as cache:
        began_s = time.perf_counter()
        done = subprocess.run(
            [cli, "plan", scene, "-o", str(output), "--json", *options],
            capture_output=True,
            text=True,
            env=os.environ | {"XDG_CACHE_HOME": cache},
        )
        wall_s = time.perf_counter() - began_s
    if done.returncode > 1:
        sys.exit(done.stderr)
    summary: dict[str, float] = json.loads(done.stdout)
    return summary | {"wall_s": wall_s}


def stored_plan(path: Path) -> dict[str, bytes]:
    """All numbers under /plan, but for those that hold times."""
    if not path.exists():
        return {}
    with h5py.File(path) as file:
        group = file["plan"]
        names: list[str] = []
        group.visit(names.append)
        datasets = [name for name in names if isinstance(group[name], h5py.Dataset)]
        values = {name: group[name][()] for name in datasets} | dict(group.attrs)
    return {
        name: value.tobytes()
        for name, value in values.items()
        if name not in ("history", "seconds") and not isinstance(value, str | bytes)
    }


def compare_plans(clis: list[str], word: str) -> int:
    differing = 0
    for name, options in routes():
        if word not in name:
            continue
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, "old.h5"), Path(folder, "new.h5")]
            rates = [
                plan(cli, str(SCENE), options, path).get("min_rate_bps_hz")
                for cli, path in zip(clis, paths, strict=True)
            ]
            old, new = map(stored_plan, paths)
        changed = sorted(key for key in old | new if old.get(key) != new.get(key))
        differing += bool(changed)
        print(f"{name:32} {rates[0]} {rates[1]} {', '.join(changed) or 'same'}", flush=True)
    print(f"{differing} route(s) differ")
    return int(differing > 0)


def compare_times(clis: list[str], pairs: int, scene: str, options: list[str]) -> int:
    runs: list[list[dict[str, float]]] = [[], []]
    with tempfile.TemporaryDirectory() as folder:
        for pair in range(pairs):
            # The builds take turns to go first, so that a drift of the machine favours neither.
            for build in (0, 1) if pair % 2 == 0 else (1, 0):
                seeded = [*options, "--seed", str(pair + 1)]
                runs[build].append(plan(clis[build], scene, seeded, Path(folder, "plan.h5")))
    for key in ("min_rate_bps_hz", "seconds", "wall_s"):
        old, new = ([run[key] for run in of_build] for of_build in runs)
        ratio = statistics.median(after / before for before, after in zip(old, new, strict=True))
        print(f"{key:16} {statistics.median(old):9.4f} {statistics.median(new):9.4f} x{ratio:.3f}")
    return 0


def main(words: list[str]) -> int:
    if words[2:3] == ["plans"]:
        return compare_plans(words[:2], "".join(words[3:]))
    if words[2:3] == ["times"] and len(words) >= 5:
        return compare_times(words[:2], int(words[3]), words[4], words[5:])
    sys.exit(__doc__)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
