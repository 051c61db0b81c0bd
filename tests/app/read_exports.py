"""Reads a result's exports with other people's libraries, and compares them with the result.

Usage: read_exports.py RESULT.h5 STEM
"""

import json
import sys
import xml.etree.ElementTree

import h5py
import numpy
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


def check_positions(longitude_latitude_height, expected):
    found = numpy.array(to_local.TransformPoints(list(longitude_latitude_height)))
    assert numpy.abs(found - expected).max() < 0.005


mat = scipy.io.loadmat(stem + ".mat")
assert (mat["uav_position_m"] == paths).all() and (mat["served_ugv"] == schedule + 1).all()
assert [name[0][0] for name in mat["uav_names"]] == uavs
assert [name[0][0] for name in mat["ugv_names"]] == ugvs
check_positions(
    zip(mat["longitude_deg"][1], mat["latitude_deg"][1], paths[1, :, 2], strict=True), paths[1]
)

for extension in (".kml", ".geojson"):
    source = ogr.Open(stem + extension)
    features = [feature for layer in source for feature in layer]
    assert [feature["name"] for feature in features[: len(uavs + ugvs)]] == uavs + ugvs
    check_positions(features[0].geometry().GetPoints(), paths[0])
    waypoints = features[len(uavs + ugvs) :]
    check_positions((point.geometry().GetPoint() for point in waypoints), paths.reshape(-1, 3))
    assert [point["ugv"] or "" for point in waypoints] == [
        ugvs[n] if n >= 0 else "" for n in schedule.flat
    ]
    if extension == ".kml":
        assert waypoints[3]["timestamp"].startswith("2000/01/01 00:00:03")

for name in (".vtm", "-scene.vtp"):
    xml.etree.ElementTree.parse(stem + name)
