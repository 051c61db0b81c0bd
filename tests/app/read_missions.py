"""Has pymavlink read the exported missions, and write the telemetry logs that `review` reads.

Usage: read_missions.py RADIOWING_CLI
"""

import csv
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

from pymavlink import mavwp
from pymavlink.dialects.v10 import common as mavlink1
from pymavlink.dialects.v20 import common as mavlink2

SCENE = Path(__file__).resolve().parents[2] / "scenes/harbour.json"
ELEVATION_M = 35
# 2030-05-17T09:30:00Z
START_S = 1_905_240_600


def cli(*words):
    done = subprocess.run([sys.argv[1], *words, "--json"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def check_missions(result, folder, autopilot):
    elevation = f"elevation_m={ELEVATION_M}"
    tables = cli("export", result, "-o", folder / "m.waypoints", "--set", elevation)["files"]
    plans = cli("export", result, "-o", folder / "m.plan", "--set", elevation)["files"]
    for table, plan in zip(tables, plans, strict=True):
        loader = mavwp.MAVWPLoader()
        home, *items = [loader.wp(index) for index in range(loader.load(table))]
        assert home.frame == mavlink2.MAV_FRAME_GLOBAL and home.z == ELEVATION_M
        commands = [item.command for item in items]
        assert commands[0] == mavlink2.MAV_CMD_NAV_TAKEOFF
        assert commands[-1] == mavlink2.MAV_CMD_NAV_LAND
        assert (mavlink2.MAV_CMD_NAV_DELAY in commands) == (autopilot == "ardupilot")

        # pymavlink has no reader for a .plan, so that must say the same as the table.
        twins = json.loads(Path(plan).read_text())["mission"]["items"]
        for item, twin in zip(items, twins, strict=True):
            assert (item.command, item.frame) == (twin["command"], twin["frame"])
            fields = (item.param1, item.param2, item.param3, item.param4, item.x, item.y, item.z)
            for ours, theirs in zip(fields, twin["params"], strict=True):
                # What a .plan leaves open must stay open for PX4, which takes a yaw of 0 for north.
                if theirs is None and autopilot == "px4":
                    assert math.isnan(ours)
                else:
                    assert math.isclose(ours, theirs or 0, abs_tol=1e-6)
            if item.command == mavlink2.MAV_CMD_NAV_WAYPOINT:
                assert item.frame == mavlink2.MAV_FRAME_GLOBAL_RELATIVE_ALT
                assert item.param1 >= 1 and item.param1.is_integer()


def check_rovers(result, folder):
    start = ("--start-time", "2030-05-17T09:30:20Z")
    for table in cli("export", result, "-o", folder / "r.waypoints", "--content", "rovers", *start)[
        "files"
    ]:
        loader = mavwp.MAVWPLoader()
        _home, wait, speed, *rest = [loader.wp(index) for index in range(loader.load(table))]
        assert (wait.command, wait.param1) == (mavlink2.MAV_CMD_NAV_DELAY, -1)
        # A robot that was planned without limits leaves early, by what it loses in setting off.
        assert (wait.param2, wait.param3) == (9, 30) and 10 < wait.param4 <= 20
        assert speed.command == mavlink2.MAV_CMD_DO_CHANGE_SPEED and speed.param2 > 0
        assert rest[-1].command == mavlink2.MAV_CMD_NAV_WAYPOINT


def check_review(result, folder, planned_bps_hz):
    """One log of two UAVs that keep to their plan, one in each version of MAVLink."""
    cli("export", result, "-o", folder / "plan.csv")
    with open(folder / "plan.csv") as file:
        rows = sorted(csv.DictReader(file), key=lambda row: float(row["time_s"]))
    senders = {
        "UAV 1": mavlink2.MAVLink(None, srcSystem=7),
        "UAV 2": mavlink1.MAVLink(None, srcSystem=3),
    }
    log, hurried = bytearray(), bytearray()
    for row in rows:
        sender = senders[row["uav"]]
        boot_ms = round(1000 * (float(row["time_s"]) + 90))
        place = [round(float(row[key]) * 1e7) for key in ("latitude_deg", "longitude_deg")]
        height_mm = round(1000 * float(row["z_m"]))
        position = sender.global_position_int_encode(boot_ms, *place, 0, height_mm, 0, 0, 0, 0)
        # The ground station's clock is 3 s ahead of the satellites'.
        utc_us = round(1e6 * (START_S + float(row["time_s"])))
        stamp_us = utc_us + 3_000_000
        clock = sender.system_time_encode(utc_us, boot_ms)
        for message in (sender.heartbeat_encode(2, 3, 0, 0, 4), position, clock):
            frame = message.pack(sender)
            log += stamp_us.to_bytes(8, "big") + frame
            hurried += (stamp_us - 500 * boot_ms).to_bytes(8, "big") + frame
    (folder / "fleet.tlog").write_bytes(log)

    review = cli("review", result, folder / "fleet.tlog")
    assert "(system 7) is UAV 1; the plan starts at its time 90.0 s" in review["report"][0]
    assert all(uav["logged"] and uav["most_off_plan_m"] < 0.6 for uav in review["uavs"])
    assert math.isclose(review["min_rate_bps_hz"], planned_bps_hz, rel_tol=0.01)
    assert review["plan_start"].startswith(("2030-05-17T09:30:00", "2030-05-17T09:29:59.9"))

    # A simulator that runs twice as fast as the ground station's clock has no UTC to share.
    (folder / "hurried.tlog").write_bytes(hurried)
    assert cli("review", result, folder / "hurried.tlog")["plan_start"] is None

    (folder / "cut.tlog").write_bytes(log[:5000] + log[5003:-7])
    warnings = " ".join(cli("review", result, folder / "cut.tlog")["warnings"])
    assert "it is damaged" in warnings and "it is cut off" in warnings


for autopilot in ("ardupilot", "px4"):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        result = folder / "result.h5"
        quick = ("--set", "slots=90", "--set", "joint.effort=0.1", "--no-cache")
        planned = cli("plan", SCENE, "--preset", autopilot, *quick, "-o", result)
        check_missions(result, folder, autopilot)
        check_rovers(result, folder)
        check_review(result, folder, planned["min_rate_bps_hz"])
print("pymavlink reads the missions, and its logs are read.")
