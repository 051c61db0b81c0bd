"""Trace the same scenes with Radiowing and with Sionna RT; report differences and speed."""

import argparse
import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import matplotlib.pyplot as plt
import mitsuba as mi
import numpy as np
from numpy.typing import NDArray
from sionna import rt

Floats = NDArray[np.float64]

DEPTH = 2
DEFAULT_SAMPLES = 10**6
BATCH_SAMPLES = 10**7
# A cell has converged when two independent halves of the samples agree this well.
CONVERGED_DB = 0.5
NO_FLOOR = ["tracer.model=geometric", "tracer.max_excess_loss_db=200"]
RAYS_ONLY = [*NO_FLOOR, "tracer.roof_diffraction=false", "tracer.corner_diffraction=false"]
# Our floor is 200 dB beyond free space, so a cell past this has no path.
NO_PATH_DB = 200
# Nothing returns from the back of a wall this thick, as in our solid buildings.
THICKNESS_M = 10


@dataclass
class OurMaps:
    scenario: dict[str, Any]
    loss_db: Floats  # [ugv, slot, z, y, x]
    corner_m: Floats
    cell_m: float
    seconds: float

    def antenna(self, ugv: int) -> list[float]:
        """In slot 0."""
        x, y = self.scenario["ugvs"][ugv]["route"][0]
        return [x, y, self.ground_m(x, y) + self.scenario["radio"]["ugv_antenna_height_m"]]

    def ground_m(self, x: float, y: float) -> float:
        terrain = self.scenario.get("terrain")
        if not terrain:
            return 0
        levels = np.array(terrain["level_m"])
        column, row = (np.array([x, y]) - terrain["corner_m"]) / terrain["cell_m"]
        along_y = [np.interp(column, np.arange(len(each)), each) for each in levels]
        return float(np.interp(row, np.arange(len(along_y)), along_y))


def call(cli: Path, *arguments: object) -> Any:
    command = [str(part) for part in (cli, *arguments, "--json")]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def trace_ours(
    cli: Path, scenario: Path, out: Path, overrides: list[str], depth: int = DEPTH
) -> OurMaps:
    settings = [f"--set={each}" for each in (*overrides, f"tracer.reflection_order={depth}")]
    seconds = call(cli, "map", scenario, "-o", out / "map.h5", "--no-cache", *settings)["seconds"]
    with h5py.File(out / "map.h5") as file:
        loss = file["radio_map/path_loss_db"]
        scene = json.loads(file["scenario"][()])
        return OurMaps(scene, loss[()], loss.attrs["corner_m"], loss.attrs["cell_m"], seconds)


class Sionna:
    """An isotropic vertical antenna, solid buildings, and planes through our cells' centres."""

    def __init__(self, scene_file: Path, ours: OurMaps) -> None:
        self.ours = ours
        self.solver = rt.RadioMapSolver()
        self.scene = rt.load_scene(str(scene_file))
        for material in self.scene.radio_materials.values():
            material.thickness = THICKNESS_M
        self.scene.frequency = ours.scenario["radio"]["frequency_hz"]
        self.scene.tx_array = rt.PlanarArray(
            num_rows=1, num_cols=1, pattern="iso", polarization="V"
        )
        self.scene.add(rt.Transmitter("ugv", position=ours.antenna(0)))

    def gain(self, ugv: int, layer: int, samples: int, seed: int, diffraction: bool) -> Floats:
        cell_m = float(self.ours.cell_m)
        rows, columns = self.ours.loss_db.shape[3:]
        centre = self.ours.corner_m + np.array([columns / 2, rows / 2, layer + 0.5]) * cell_m
        self.scene.get("ugv").position = self.ours.antenna(ugv)
        plane = self.solver(
            self.scene,
            center=mi.Point3f(*centre.tolist()),
            orientation=mi.Point3f(0, 0, 0),
            size=mi.Point2f(columns * cell_m, rows * cell_m),
            cell_size=mi.Point2f(cell_m, cell_m),
            samples_per_tx=samples,
            max_depth=DEPTH,
            refraction=False,
            diffraction=diffraction,
            seed=seed,
        )
        return np.array(plane.path_gain.numpy()[0], dtype=np.float64)

    def converged_loss_db(self, ugv: int, layer: int, diffraction: bool) -> Floats:
        """NaN where Sionna found nothing or has not converged."""
        # Its launch directions depend on the sample count alone, so the halves differ in that.
        first, second = (
            self.gain(ugv, layer, samples, seed, diffraction)
            for seed, samples in enumerate((BATCH_SAMPLES, BATCH_SAMPLES * 13 // 10))
        )
        with np.errstate(divide="ignore", invalid="ignore"):
            agree = np.abs(10 * np.log10(first / second)) <= CONVERGED_DB
            return np.where(agree, -10 * np.log10((first + second) / 2), np.nan)

    def seconds_per_map(self) -> float:
        """Every layer for each UGV's first position, at the default sample count, once warm."""
        ugvs, _, layers = self.ours.loss_db.shape[:3]
        for layer in range(layers):
            self.gain(0, layer, DEFAULT_SAMPLES, 0, False)
        start = time.perf_counter()
        for ugv in range(ugvs):
            for layer in range(layers):
                self.gain(ugv, layer, DEFAULT_SAMPLES, 0, False)
        return float((time.perf_counter() - start) / ugvs)


def describe(ours_db: Floats, theirs_db: Floats) -> str:
    compared = np.isfinite(theirs_db) & np.isfinite(ours_db)
    difference = (ours_db - theirs_db)[compared]
    median, ninetieth = np.percentile(np.abs(difference), [50, 90])
    return (
        f"{compared.sum()} cells, median {median:.2f} dB, 90th percentile {ninetieth:.2f} dB, "
        f"signed median {np.median(difference):+.2f} dB, "
        f"{np.mean(ours_db[compared] > NO_PATH_DB):.1%} with no path to their centre"
    )


def draw(rows: dict[str, tuple[Floats, Floats]], cell_m: float, path: Path) -> None:
    figure, axes = plt.subplots(len(rows), 3, figsize=(9, 8), layout="constrained")
    for row, (title, (ours_db, theirs_db)) in zip(axes, rows.items(), strict=True):
        extent = (0, ours_db.shape[1] * cell_m, 0, ours_db.shape[0] * cell_m)
        shown_db = np.where(ours_db > NO_PATH_DB, np.nan, ours_db)
        panels = [
            (f"Radiowing, {title}", shown_db, "viridis_r", 60, 140),
            ("Sionna RT, converged cells", theirs_db, "viridis_r", 60, 140),
            ("Radiowing less Sionna", ours_db - theirs_db, "RdBu_r", -10, 10),
        ]
        for axis, (name, values, colours, low, high) in zip(row, panels, strict=True):
            image = axis.imshow(values, colours, vmin=low, vmax=high, origin="lower", extent=extent)
            axis.set(xlabel="m", facecolor="0.75")
            axis.set_title(name, fontsize=9)
            figure.colorbar(image, label="dB", shrink=0.7)
    figure.savefig(path, dpi=100)


def write_without_trees(cli: Path, source: Path, scenario: Path) -> None:
    """Sionna has no loss in vegetation, so neither tracer is given any."""
    if source.suffix != ".json":
        call(cli, "import", source, "--fleet", "2,4", "-o", scenario)
        source = scenario
    site = json.loads(source.read_text())
    site.pop("vegetation", None)
    scenario.write_text(json.dumps(site))


def compare(cli: Path, source: Path, out: Path) -> None:
    scenario = out / "treeless.json"
    write_without_trees(cli, source, scenario)
    call(cli, "export", scenario, "-o", out / "scene.xml")
    rays = trace_ours(cli, scenario, out, RAYS_ONLY)
    full = trace_ours(cli, scenario, out, NO_FLOOR)
    usual = trace_ours(cli, scenario, out, [])
    sionna = Sionna(out / "scene.xml", rays)

    ugvs, slots, layer_count = rays.loss_db.shape[:3]
    theirs_s = sionna.seconds_per_map()
    print(f"{source.name}\n  Sionna, rays only: {theirs_s:.2f} s a map")
    for name, maps in (("rays only", rays), ("geometric", full), ("default model", usual)):
        ours_s = maps.seconds / (ugvs * slots)
        print(f"  Radiowing, {name}: {ours_s * 1000:.1f} ms a map, {theirs_s / ours_s:.0f} times")

    layers = [0, layer_count // 2, layer_count - 1]
    rays_db, full_db = (maps.loss_db[:, 0][:, layers] for maps in (rays, full))
    their_rays_db, their_full_db = (
        np.array([[sionna.converged_loss_db(n, z, bent) for z in layers] for n in range(ugvs)])
        for bent in (False, True)
    )
    shadow = (rays_db > NO_PATH_DB) & np.isnan(their_rays_db)
    print("  direct and reflected:", describe(rays_db, their_rays_db))
    print("  with diffraction:", describe(full_db, their_full_db))
    print("  diffraction alone:", describe(full_db[shadow], their_full_db[shadow]), flush=True)
    rows = {
        "direct and reflected": (rays_db[0, 1], their_rays_db[0, 1]),
        "with diffraction": (full_db[0, 1], their_full_db[0, 1]),
    }
    draw(rows, rays.cell_m, out / f"{source.stem}.png")


def write_hill(path: Path) -> None:
    """A round hill of 40 m, with two UGVs at its foot, one on its side and one near its top."""
    x, y = np.meshgrid(*[np.arange(0.0, 405, 5)] * 2)
    levels = 40 * np.exp(-((x - 200) ** 2 + (y - 200) ** 2) / (2 * 60**2))
    places = [[41, 203], [332, 78], [203, 131], [187, 212]]
    hill = {
        "format": "radiowing-scenario",
        "version": 1,
        "area": {"x_min": 0, "x_max": 400, "y_min": 0, "y_max": 400},
        "slots": 2,
        "terrain": {"corner_m": [0, 0], "cell_m": 5, "level_m": levels.round(2).tolist()},
        "ugvs": [
            {"name": f"UGV {n}", "route": [place], "speed_mps": 0} for n, place in enumerate(places)
        ],
    }
    path.write_text(json.dumps(hill))


def compare_rays(cli: Path, name: str, out: Path) -> None:
    """Direct and reflected paths on our hill, or in Munich with Sionna on its own mesh."""
    scenario = out / f"{name}.json"
    if name == "hill":
        scene_file = out / "scene.xml"
        write_hill(scenario)
        call(cli, "export", scenario, "-o", scene_file)
    else:
        scene_file = Path(rt.scene.munich)
        call(cli, "import", scene_file, "--fleet", "2,4", "-o", scenario)
    rays = trace_ours(cli, scenario, out, [*RAYS_ONLY, "slots=2"])
    sionna = Sionna(scene_file, rays)
    ugvs, _, layer_count = rays.loss_db.shape[:3]
    layers = [0, layer_count // 2, layer_count - 1]
    ours_db = rays.loss_db[:, 0][:, layers]
    theirs_db = np.array(
        [[sionna.converged_loss_db(n, z, False) for z in layers] for n in range(ugvs)]
    )
    print(f"{name}\n  direct and reflected:", describe(ours_db, theirs_db))
    rows = {}
    for k, layer in enumerate(layers):
        title = f"z = {rays.corner_m[2] + (layer + 0.5) * rays.cell_m:g} m"
        print(f"  at {title}:", describe(ours_db[:, k], theirs_db[:, k]), flush=True)
        rows[title] = (ours_db[0, k], theirs_db[0, k])
    if name == "munich":
        # Cells in plain sight agree almost by definition, so the others are shown apart.
        direct = trace_ours(cli, scenario, out, [*RAYS_ONLY, "slots=2"], depth=0)
        hidden = direct.loss_db[:, 0][:, layers] > NO_PATH_DB
        print("  out of sight:", describe(ours_db[hidden], theirs_db[hidden]))
    draw(rows, rays.cell_m, out / f"{name}.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="+", type=Path, help="scenarios, maps, hill or munich")
    parser.add_argument("--cli", type=Path, required=True, help="the radiowing-cli program")
    parser.add_argument("--out", type=Path, required=True, help="a folder for pictures and scratch")
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    for source in arguments.scenes:
        if str(source) in ("hill", "munich"):
            compare_rays(arguments.cli, str(source), arguments.out)
        else:
            compare(arguments.cli, source, arguments.out)


if __name__ == "__main__":
    main()
