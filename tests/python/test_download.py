import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import radiowing

CORNERS = [(50, 14), (50, 14.0003), (50.0002, 14.0003), (50.0002, 14), (50, 14)]
HALL = {
    "type": "way",
    "id": 1,
    "tags": {"building": "yes"},
    "geometry": [{"lat": lat, "lon": lon} for lat, lon in CORNERS],
}


class StandIn(BaseHTTPRequestHandler):
    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response(200 if self.path == "/map" else 500)
        self.end_headers()
        self.wfile.write(json.dumps({"elements": [HALL]}).encode())


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), StandIn) as stand_in:
        threading.Thread(target=stand_in.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{stand_in.server_port}"
        stand_in.shutdown()


def test_a_site_comes_from_coordinates(server):
    with pytest.warns(UserWarning, match="can lack buildings"):
        mission = radiowing.Mission.download_site(
            "50, 14",
            size_m=(200, 100),
            terrain=False,
            urls={"overpass": server + "/map"},
            default_height=14,
        )
    scenario = mission.to_dict()
    assert [building["height_m"] for building in scenario["buildings"]] == [14]
    assert scenario["area"]["x_max"] == pytest.approx(100, abs=5)


def test_a_failure_names_the_server(server):
    with pytest.raises(radiowing.InputError, match=r"Overpass.*HTTP 500"):
        radiowing.Mission.download_site("50, 14", terrain=False, urls={"overpass": server})
