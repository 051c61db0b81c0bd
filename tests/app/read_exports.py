"""Reads a result's exports with other people's libraries, and compares them with the result.

Usage: read_exports.py RESULT.h5 STEM
The GeoJSON must have been exported with elevation_m=120.
"""

import json
import sys
import xml.etree.ElementTree
import zipfile

import h5py
import numpy
import scipy.interpolate
import scipy.io
from osgeo import ogr, osr

result, stem = sys.argv[1:]
with h5py.File(result) as file:
    scenario = json.loads(file["scenario"][()])
    paths = file["plan/uav_position_m"][()]
    schedule = file["plan/schedule"][()]
uavs = [uav["name"] for uav in scenario["uavs"]]
ugvs = [ugv["name"] for ugv in scenario["ugvs"]]

origin = scenario["origin"]
local, wgs84 = osr.SpatialReference(), osr.SpatialReference()
local.ImportFromProj4(
    f"+proj=aeqd +datum=WGS84 +lat_0={origin['latitude']} +lon_0={origin['longitude']}"
)
wgs84.ImportFromProj4("+proj=longlat +datum=WGS84")
to_local = osr.CoordinateTransformation(wgs84, local)


# Where z = 0 is at sea level, it is this high above the ellipsoid.
sea_level, ellipsoid = osr.SpatialReference(), osr.SpatialReference()
sea_level.SetFromUserInput("EPSG:4326+5773")
ellipsoid.ImportFromEPSG(4979)
geoid_m = osr.CoordinateTransformation(sea_level, ellipsoid).TransformPoint(
    origin["latitude"], origin["longitude"], 0
)[2]
assert abs(geoid_m) > 10


def check_positions(longitude_latitude_height, expected, ground_m=0):
    found = numpy.array(to_local.TransformPoints(list(longitude_latitude_height)))
    found[:, 2] -= ground_m
    assert numpy.abs(found - expected).max() < 0.005


mat = scipy.io.loadmat(stem + ".mat")
assert (mat["uav_position_m"] == paths).all() and (mat["served_ugv"] == schedule + 1).all()
assert [name[0][0] for name in mat["uav_names"]] == uavs
assert [name[0][0] for name in mat["ugv_names"]] == ugvs
check_positions(
    zip(mat["longitude_deg"][1], mat["latitude_deg"][1], paths[1, :, 2], strict=True), paths[1]
)

for extension in (".kml", ".geojson"):
    ground_m = geoid_m + 120 if extension == ".geojson" else 0
    source = ogr.Open(stem + extension)
    features = [feature for layer in source for feature in layer]
    assert [feature["name"] for feature in features[: len(uavs + ugvs)]] == uavs + ugvs
    check_positions(features[0].geometry().GetPoints(), paths[0], ground_m)
    waypoints = features[len(uavs + ugvs) :]
    points = [point.geometry().GetPoint() for point in waypoints]
    check_positions(points, paths.reshape(-1, 3), ground_m)
    assert [point["ugv"] or "" for point in waypoints] == [
        ugvs[n] if n >= 0 else "" for n in schedule.flat
    ]
    if extension == ".kml":
        assert waypoints[3]["timestamp"].startswith("2000/01/01 00:00:03")

for name in (".vtm", "-scene.vtp"):
    xml.etree.ElementTree.parse(stem + name)

# The timed trajectories of the second UAV, against SciPy's B-spline. The slots are of one second.
controls = numpy.r_[[paths[1, 0]], paths[1], [paths[1, -1]]]
curve = scipy.interpolate.BSpline(numpy.arange(len(controls) + 3) - 2, controls, 2)
slots = paths.shape[1]

timed = numpy.genfromtxt(stem + "-timed.csv", delimiter=",", skip_header=1)[:, 1:]
timed = timed[len(timed) // 2 : -1]
assert len(timed) == 8 * slots and timed[0, 0] == -0.5
for order in range(3):
    expected = curve(timed[:, 0] + 0.5, order)
    assert numpy.abs(timed[:, 1 + 3 * order : 4 + 3 * order] - expected).max() < 1e-3

with zipfile.ZipFile(stem + ".zip") as archive:
    assert archive.testzip() is None and len(archive.namelist()) == len(uavs)
    show = numpy.genfromtxt(archive.open(archive.namelist()[1]), delimiter=",", names=True)
assert show.dtype.names[:4] == ("Time_msec", "x_m", "y_m", "z_m")
assert numpy.abs(show["y_m"] - curve(show["Time_msec"] / 1000)[:, 1]).max() < 1e-3

pieces = numpy.loadtxt(stem + "-poly-2.csv", delimiter=",", skiprows=1, usecols=range(33))
for slot, piece in enumerate(pieces):
    at = [numpy.polyval(piece[1 + 8 * axis : 9 + 8 * axis][::-1], 0.7) for axis in range(4)]
    assert piece[0] == 1 and numpy.abs(at - numpy.r_[curve(slot + 0.7), 0]).max() < 1e-3

mrs = numpy.loadtxt(stem + "-2.txt", delimiter=",")
assert mrs.shape == (5 * slots + 1, 4)
assert numpy.abs(mrs[:, :3] - curve(0.2 * numpy.arange(len(mrs)))).max() < 1e-3
