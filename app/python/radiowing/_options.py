"""From Python's values to the words and arrays that the compiled module takes."""

import operator
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from radiowing._errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]
ParameterValue: TypeAlias = bool | int | float | str | None
"""None removes an optional limit."""
Autopilot: TypeAlias = Literal["ardupilot", "px4"]

_MOST_INT32 = 2**31 - 1
_MOST_SEED = 2**63 - 1


class FileOptions(TypedDict, total=False):
    """How to read a file: the flags of `radiowing-cli import`, with `_` in place of `-`."""

    default_height: float
    height_field: str
    height_unit: str
    levels_field: str
    layer: str | Sequence[str]
    crs: str
    up_axis: str
    tree_height: float
    terrain_unit: str
    encoding: str
    columns: Sequence[str]
    x_column: str | int
    y_column: str | int
    time_column: str | int
    vehicle_column: str | int
    time_unit: str
    length_unit: str
    speed: float
    map_values: str
    transmitter: Sequence[float]
    tx_power_dbm: float
    array_corner: Sequence[float]
    array_cell: float


class DrawingOptions(TypedDict, total=False):
    """For pictures and videos: the flags of `radiowing-cli export`, with `_` in place of `-`.

    The values are those of the flags too, so `ugv` and `uav` count from 1 here.
    """

    size: str
    width_mm: float
    font_pt: float
    font: str
    view: Literal["front", "back", "top"]
    follow: str
    hide: str | Sequence[str]
    prisms: bool
    white: bool
    no_legend: bool
    ugv: int | Literal["worst", "best"]
    uav: int | str
    slot: int
    altitude: float
    level: float
    quantity: Literal["loss", "sinr", "rate", "gain"]
    no_fade: bool
    colour_range: Sequence[float]
    opacity: float
    video_speed: float


def path_bytes(path: FilePath) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InputError(f"{path!r}: a path cannot hold a null character")
    return encoded


def parameter_text(value: ParameterValue) -> str:
    """As `--set` spells it."""
    return "null" if value is None else str(value)


def parameter_texts(parameters: Mapping[str, ParameterValue] | None) -> dict[str, str]:
    return {key: parameter_text(value) for key, value in (parameters or {}).items()}


def flag_texts(options: Mapping[str, object]) -> dict[str, str]:
    """As the command line spells them. True gives a bare flag; False and None leave it out."""
    texts = {}
    for name, value in options.items():
        flag = name.replace("_", "-")
        if value is True:
            texts[flag] = ""
        elif isinstance(value, Iterable) and not isinstance(value, str):
            texts[flag] = ",".join(str(part) for part in value)
        elif value is not False and value is not None:
            texts[flag] = str(value)
    return texts


def checked_count(name: str, value: int, most: int = _MOST_INT32) -> int:
    whole = operator.index(value)
    if not 0 <= whole <= most:
        raise InputError(f"{name} is {whole}, but must be from 0 to {most}")
    return whole


def checked_seed(seed: int) -> int:
    return checked_count("seed", seed, _MOST_SEED)


def real_array(name: str, values: ArrayLike) -> NDArray[np.float64]:
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{name} is not a rectangular array: {error}") from None
    # Booleans, signed and unsigned integers, and reals. NumPy would drop an imaginary part.
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} holds values of type {array.dtype}, but must hold real numbers")
    return np.asarray(array, dtype=np.float64, order="C")


def index_array(name: str, values: ArrayLike) -> NDArray[np.int32]:
    """Reals will do if they are whole, as they come from a solver or from MATLAB."""
    reals = real_array(name, values)
    is_whole = (reals == np.rint(reals)) & (np.abs(reals) <= _MOST_INT32)
    if not is_whole.all():
        where = [int(index) for index in np.argwhere(~is_whole)[0]]
        raise InputError(f"{name}{where} is {reals[tuple(where)]}, but must be a whole index")
    return reals.astype(np.int32)
