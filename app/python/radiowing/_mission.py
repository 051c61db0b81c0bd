"""A mission: the site, the vehicles and the parameters."""

import json
from collections.abc import Callable, Mapping
from dataclasses import astuple
from typing import Any, Literal, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from radiowing import _core
from radiowing._errors import InputError, warn_of
from radiowing._flight import Drive
from radiowing._options import (
    FileOptions,
    FilePath,
    ParameterValue,
    checked_count,
    checked_seed,
    flag_texts,
    index_array,
    parameter_text,
    path_bytes,
    real_array,
)
from radiowing._parameters import parameter_table, parse_value
from radiowing._plan import MissionPlan, plan_of, read_only, require_time_limit
from radiowing._records import MapGrid, ParameterInfo, ProbedLinks
from radiowing._task import Task, run_task


def _pin_of(waypoint: tuple[int, int], position: ArrayLike) -> tuple[int, int, float, float, float]:
    uav, slot = waypoint
    xyz = real_array("a pin", position)
    if xyz.shape != (3,):
        raise InputError(f"a pin has the shape {xyz.shape}, but must be [x, y, z]")
    x_m, y_m, z_m = xyz.tolist()
    return checked_count("a pin's UAV", uav), checked_count("a pin's slot", slot), x_m, y_m, z_m


class Mission:
    """A site with its vehicles and parameters. It remembers the radio maps that it has traced.

    A call that fails or is interrupted leaves the mission as it was.
    """

    def __init__(self, native: _core.Mission) -> None:
        if not isinstance(native, _core.Mission):
            raise TypeError("make a Mission with Mission.load(), import_site() or from_dict()")
        self._native = native

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Opens a scenario file, or takes the scenario of a map or result file without its maps."""
        return cls(run_task(lambda _: _core.Mission.load(path_bytes(path))))

    @classmethod
    def from_json(cls, text: str) -> Self:
        return cls(run_task(lambda _: _core.Mission.from_json(text)))

    @classmethod
    def from_dict(cls, scenario: Mapping[str, Any]) -> Self:
        """From the contents of a scenario file, in which NumPy's arrays may stand for lists."""
        return cls.from_json(json.dumps(dict(scenario), default=_plain))

    @classmethod
    def import_site(cls, path: FilePath, **options: Unpack[FileOptions]) -> Self:
        """A mission without vehicles, from OpenStreetMap, a GIS file or a city model."""
        native = run_task(
            lambda _: _core.Mission.import_site(path_bytes(path), flag_texts(options))
        )
        warn_of(native.notices())
        return cls(native)

    @classmethod
    def download_site(
        cls,
        place: str,
        *,
        size_m: tuple[float, float] | None = None,
        match: int = 1,
        terrain: bool = True,
        refresh: bool = False,
        timeout_s: float = 120,
        urls: Mapping[Literal["nominatim", "overpass", "elevation"], str] | None = None,
        **options: Unpack[FileOptions],
    ) -> Self:
        """A mission without vehicles, from a place's name or its "latitude, longitude".

        This is the only call that uses the network. `size_m` is from west to east and from south
        to north, and `match` chooses among the places of that name, which `notices` lists.
        """
        native = run_task(
            lambda token: _core.Mission.download_site(
                token,
                place,
                size_m,
                checked_count("match", match),
                bool(terrain),
                bool(refresh),
                timeout_s,
                {str(service): url for service, url in (urls or {}).items()},
                flag_texts(options),
            )
        )
        warn_of(native.notices())
        return cls(native)

    def to_json(self) -> str:
        return self._native.to_json()

    def to_dict(self) -> dict[str, Any]:
        """The contents of a scenario file: buildings, routes and all. Edit it for `from_dict`."""
        scenario: dict[str, Any] = json.loads(self.to_json())
        return scenario

    def save(self, path: FilePath) -> None:
        """Writes a scenario file (JSON)."""
        run_task(lambda _: self._native.save(path_bytes(path)))

    def copy(self) -> Self:
        """An independent mission, which shares the maps that are traced already."""
        return type(self)(self._native.copy())

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    def crop(self, west_m: float, south_m: float, east_m: float, north_m: float) -> None:
        self._edit(lambda edited: edited.crop((west_m, south_m, east_m, north_m)))

    def crop_degrees(self, west: float, south: float, east: float, north: float) -> None:
        self._edit(lambda edited: edited.crop_degrees((west, south, east, north)))

    def add_terrain(self, path: FilePath, **options: Unpack[FileOptions]) -> None:
        """Stands the site on a GeoTIFF, an SRTM tile or an ESRI grid."""
        self._edit(lambda edited: edited.add_terrain(path_bytes(path), flag_texts(options)))

    def add_trees(self, path: FilePath, **options: Unpack[FileOptions]) -> None:
        self._edit(lambda edited: edited.add_trees(path_bytes(path), flag_texts(options)))

    def add_picture(self, path: FilePath, **options: Unpack[FileOptions]) -> None:
        self._edit(lambda edited: edited.add_picture(path_bytes(path), flag_texts(options)))

    def add_routes(self, path: FilePath, **options: Unpack[FileOptions]) -> None:
        """Adds a UGV for each route in the file, or the sensors and the data in a table."""
        self._edit(lambda edited: edited.add_routes(path_bytes(path), flag_texts(options)))

    def add_sensor(
        self,
        name: str,
        x_m: float,
        y_m: float,
        *,
        stored_mbit: float = 0,
        stream_mbps: float = 0,
        deadline_s: float | None = None,
        weight: float = 1,
    ) -> None:
        """Adds a UGV that stands still, with its data; see `set_data`."""
        data = (stored_mbit, stream_mbps, deadline_s, weight)
        self._edit(lambda edited: edited.add_sensor(name, x_m, y_m, data))

    def set_data(
        self,
        ugv: str,
        *,
        stored_mbit: float = 0,
        stream_mbps: float = 0,
        deadline_s: float | None = None,
        weight: float = 1,
    ) -> None:
        """Replaces what the UGV of this name holds and streams.

        With a mission's first data, its `objective` changes from "min_rate" to "data".
        """
        data = (stored_mbit, stream_mbps, deadline_s, weight)
        self._edit(lambda edited: edited.set_data(ugv, data))

    def set_drive(
        self, drive: Literal["ardurover", "ideal"] | Drive, ugv: str | None = None
    ) -> None:
        """Sets the limits of the UGV of this name, or of all that drive a route at a speed."""
        if isinstance(drive, str):
            self._edit(lambda edited: edited.set_named_drive(drive, ugv or ""))
        else:
            self._edit(lambda edited: edited.set_drive(astuple(drive), ugv or ""))

    def place_fleet(
        self,
        uavs: int,
        ugvs: int,
        *,
        seed: int = 1,
        drive: Literal["ardurover", "ideal"] | None = None,
    ) -> None:
        """Replaces the vehicles: UGVs on the roads, and UAVs in free air. 0 UGVs keeps those.

        For a real aircraft the UGVs are slow rovers by default, and otherwise ideal and fast.
        """
        counts = checked_count("uavs", uavs), checked_count("ugvs", ugvs)
        self._edit(lambda edited: edited.place_fleet(*counts, checked_seed(seed), drive or ""))

    def place_pads(self, x_m: float, y_m: float) -> None:
        """Gives each UAV a pad near this place, in place of its start and end."""
        self._edit(lambda edited: edited.place_pads(x_m, y_m))

    def use_radio_map(self, path: FilePath, **options: Unpack[FileOptions]) -> None:
        """Takes the radio maps from a file or folder, in place of tracing. `save` omits this."""
        self._edit(lambda edited: edited.use_radio_map(path_bytes(path), flag_texts(options)))

    @property
    def notices(self) -> tuple[str, ...]:
        """What the imports have read, repaired, guessed and skipped, oldest first."""
        return self._native.notices()

    @staticmethod
    def parameter_infos() -> dict[str, ParameterInfo]:
        """Every parameter with its default, range and meaning, by key."""
        return dict(parameter_table())

    def set(self, key: str, value: ParameterValue) -> None:
        """Changes a parameter, as in `mission.set("radio.max_power_w", 2)`."""
        self._edit(lambda edited: edited.set(key, parameter_text(value)))

    def get(self, key: str) -> Any:
        """The value of a parameter, which is a `ParameterValue` of that parameter's kind."""
        text = self._native.get(key)
        return parse_value(parameter_table()[key].kind, text)

    def apply_preset(self, name: str) -> None:
        """Sets the limits of "ardupilot", "px4", "multirotor" or "paper"."""
        self._edit(lambda edited: edited.apply_preset(name))

    @staticmethod
    def radios() -> dict[str, str]:
        """The names that `use_radio` takes, each with a line about that radio."""
        return _core.Mission.radios()

    def use_radio(self, name: str) -> None:
        """Sets band, bandwidth, noise, power, rates and the sharing of the air, as of "wifi-n"."""
        self._edit(lambda edited: edited.use_radio(name))

    def use_rate_table(self, path: FilePath, **options: Unpack[FileOptions]) -> None:
        """Replaces the rates by a table of Mbit/s against SNR or sensitivity."""
        self._edit(lambda edited: edited.use_rate_table(path_bytes(path), flag_texts(options)))

    def fit_rate_table(self, path: FilePath, **options: Unpack[FileOptions]) -> None:
        """Replaces the rates by a fit to a log of signal and throughput."""
        self._edit(lambda edited: edited.fit_rate_table(path_bytes(path), flag_texts(options)))

    @property
    def uav_names(self) -> tuple[str, ...]:
        return self._native.uav_names()

    @property
    def ugv_names(self) -> tuple[str, ...]:
        return self._native.ugv_names()

    @property
    def uav_ends_m(self) -> NDArray[np.float64]:
        """[M, 2, 3]: each UAV's first and last position, or NaN where the planner may choose."""
        return read_only(self._native.uav_ends_m())

    @property
    def ugv_position_m(self) -> NDArray[np.float64]:
        """[N, T, 3]: each UGV's antenna."""
        return read_only(self._native.ugv_position_m())

    @property
    def map_grid(self) -> MapGrid:
        return MapGrid(**self._native.map_grid())

    def radio_maps(self) -> NDArray[np.float32]:
        """[N, T, Z, Y, X]: the path loss in dB to each cell. It is infinite inside a building."""
        return np.asarray(self._losses(lambda native: native.radio_maps())["loss_db"])

    def radio_map(self, ugv: int, slot: int) -> NDArray[np.float32]:
        """[Z, Y, X]: the map of one UGV in one slot, without tracing the others."""
        return np.asarray(self._losses(lambda native: native.radio_map(ugv, slot))["loss_db"])

    def link_losses(self, uav_position_m: ArrayLike) -> NDArray[np.float32]:
        """[N, M, T]: the losses in dB by which `judge` would rate these paths, [M, T, 3]."""
        paths = real_array("uav_position_m", uav_position_m)
        return np.asarray(self._losses(lambda native: native.link_losses(paths))["loss_db"])

    def probe(self, transmitters_m: ArrayLike, receivers_m: ArrayLike) -> ProbedLinks:
        """Traces links between exact positions, each of shape [..., 3].

        The two arrays are broadcast against each other, so one transmitter may have many receivers.
        """
        ends = [
            real_array("transmitters_m", transmitters_m),
            real_array("receivers_m", receivers_m),
        ]
        shapes = f"transmitters_m has shape {ends[0].shape} and receivers_m {ends[1].shape}"
        if any(end.shape[-1:] != (3,) for end in ends):
            raise InputError(f"{shapes}, but the last axis of each must hold x, y and z")
        try:
            shape = np.broadcast_shapes(ends[0].shape, ends[1].shape)
        except ValueError:
            raise InputError(f"{shapes}, which cannot be broadcast together") from None
        first, second = (
            np.ascontiguousarray(np.broadcast_to(end, shape).reshape(-1, 3)) for end in ends
        )
        record = self._losses(lambda native: native.probe(first, second))
        return ProbedLinks(
            loss_db=np.asarray(record["loss_db"]).reshape(shape[:-1]),
            line_of_sight=np.asarray(record["line_of_sight"]).astype(np.bool_).reshape(shape[:-1]),
        )

    def plan(
        self,
        algorithm: str = "joint",
        *,
        seed: int = 1,
        threads: int = 0,
        time_limit_s: float | None = None,
        radio_map: FilePath | None = None,
        on_progress: Callable[[float], bool | None] | None = None,
        start_from: MissionPlan | None = None,
        pins: Mapping[tuple[int, int], ArrayLike] | None = None,
    ) -> MissionPlan:
        """Plans paths, schedule and power, or raises NoFeasiblePlan. 0 threads uses every core.

        `on_progress` is called on the caller's thread with the best min rate so far, which is NaN
        before the first plan. If it returns False, the run ends with its best plan. The search and
        its clock wait for it, so it can pause the run. A plan from before an edit, as
        `start_from`, makes the run quicker. `pins` maps (UAV, slot) to a position to hold.
        """
        require_time_limit(time_limit_s)
        pinned = self._native.pinned_to([_pin_of(*pin) for pin in (pins or {}).items()])
        task: Task[_core.MissionPlan] = Task()

        def report(min_rate_bps_hz: float) -> bool:
            def goes_on() -> bool:
                answer = on_progress(min_rate_bps_hz) if on_progress else None
                return answer is None or bool(answer)

            return task.ask_caller(goes_on)

        return plan_of(
            task,
            lambda token: pinned.cancellable_by(token).plan(
                algorithm,
                checked_seed(seed),
                checked_count("threads", threads),
                time_limit_s,
                b"" if radio_map is None else path_bytes(radio_map),
                None if on_progress is None else report,
                None if start_from is None else start_from._native,
            ),
        )

    def size_fleet(
        self,
        share: float = 0.95,
        *,
        most_uavs: int = 8,
        seed: int = 1,
        threads: int = 0,
        time_limit_s: float | None = None,
    ) -> MissionPlan:
        """The plan of the smallest fleet that is expected to deliver this share in flight.

        If none is, it warns and returns the best fleet's plan. The plan's `delivery.fleet_sizes`
        lists what was tried, and its `mission` has the fleet. The time limit is for each size.
        """
        require_time_limit(time_limit_s)
        return plan_of(
            Task(),
            lambda token: self._native.cancellable_by(token).size_fleet(
                share,
                checked_count("most_uavs", most_uavs),
                checked_seed(seed),
                checked_count("threads", threads),
                time_limit_s,
            ),
        )

    def judge(
        self,
        uav_position_m: ArrayLike,
        schedule: ArrayLike,
        power_w: ArrayLike,
        *,
        channel: ArrayLike | None = None,
        name: str = "external",
        with_bound: bool = True,
        threads: int = 0,
    ) -> MissionPlan:
        """Rates a plan from another algorithm, checks every rule, and proves the upper bound.

        The arrays have the shapes [M, T, 3], [M, T] and [N, T]. The schedule holds the UGV that
        each UAV serves, or -1. A plan that breaks rules is no error: see its `violations`. It gets
        no bound. The bound takes seconds, so pass `with_bound=False` inside a search.

        `channel`, of shape [M], gives each UAV's. Otherwise the UAVs take the channels in turn.
        """
        paths = real_array("uav_position_m", uav_position_m)
        served = index_array("schedule", schedule)
        powers = real_array("power_w", power_w)
        channels = None if channel is None else index_array("channel", channel)
        thread_count = checked_count("threads", threads)
        native = run_task(
            lambda token: self._native.cancellable_by(token).judge(
                paths, served, powers, channels, name, bool(with_bound), thread_count
            )
        )
        warn_of(native.notices())
        return MissionPlan(native)

    def __repr__(self) -> str:
        return (
            f"<Mission: {len(self.uav_names)} UAV(s), {len(self.ugv_names)} UGV(s), "
            f"{self.get('slots')} slots of {self.get('slot_s'):g} s>"
        )

    def _edit(self, change: Callable[[_core.Mission], None]) -> None:
        # The worker of an interrupted call runs on, so it gets a copy that nobody else sees.
        edited = self._native.copy()
        run_task(lambda _: change(edited))
        known_count = len(self.notices)
        self._native = edited
        warn_of(self.notices[known_count:])

    def _losses(self, trace: Callable[[_core.Mission], dict[str, Any]]) -> dict[str, Any]:
        record = run_task(lambda token: trace(self._native.cancellable_by(token)))
        warn_of(record["notices"])
        return record


def _plain(value: object) -> object:
    """For JSON: NumPy's arrays and numbers as Python's own."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise InputError(f"a scenario cannot hold a value of type {type(value).__name__}")
