#include <fmt/core.h>

#include "core/figure/figure.h"
#include "core/io/export/flight_log.h"
#include "core/io/export/geographic.h"
#include "core/io/text/escaping.h"
#include "core/io/text/time_text.h"

namespace radiowing {
namespace {

constexpr std::string_view kAboveGround = "<altitudeMode>relativeToGround</altitudeMode>";

std::string kmlTuple(const LocalFrame& frame, Vec3 point) {
    const GeoPoint geographic = frame.toGeographic(point.xy());
    return fmt::format("{:.9f},{:.9f},{:.3f}", geographic.longitude_deg, geographic.latitude_deg, point.z);
}

std::string kmlLine(const LocalFrame& frame, const std::string& name, Colour colour,
                    std::span<const Vec3> points) {
    std::string tuples;
    for (const Vec3 point : points) tuples += kmlTuple(frame, point) + "\n";
    // KML has its colours in the order alpha, blue, green, red.
    return fmt::format(
        "<Placemark><name>{}</name><Style><LineStyle><color>ff{:02x}{:02x}{:02x}</color><width>3</width></"
        "LineStyle></Style>"
        "<LineString>{}<coordinates>\n{}</coordinates></LineString></Placemark>\n",
        xmlText(name), colour & 0xffU, (colour >> 8U) & 0xffU, colour >> 16U, kAboveGround, tuples);
}

std::string kmlData(const char* name, const std::string& value) {
    return fmt::format("<Data name=\"{}\"><value>{}</value></Data>", name, xmlText(value));
}

}  // namespace

std::string flightKml(const Result& result, double start_s) {
    const Scenario& scenario = result.problem->scenario;
    const LocalFrame frame = requireFrame(scenario, "KML");
    const Table<FlightRecord> log = flightLog(result);
    // Google Earth would take names and data in a balloon for HTML, so the balloon shows numbers alone.
    std::string kml = fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>{}</name>
<Style id="waypoint"><IconStyle><scale>0.5</scale></IconStyle><BalloonStyle><text>Slot $[slot]: $[speed_mps] m/s, $[power_w] W, $[rate_bps_hz] bps/Hz</text></BalloonStyle></Style>
)",
                                  xmlText(scenario.name));
    for (int m = 0; m < log.rows(); ++m)
        kml += kmlLine(frame, scenario.uavs[m].name, colourOfUav(m), result.plan.paths.row(m));
    for (int n = 0; n < countOf(scenario.ugvs); ++n)
        kml += kmlLine(frame, scenario.ugvs[n].name, colourOfUgv(n), result.problem->ugv_positions.row(n));
    for (int m = 0; m < log.rows(); ++m) {
        for (int t = 0; t < log.columns(); ++t) {
            const FlightRecord& at = log(m, t);
            kml += fmt::format(
                "<Placemark><name>{}</name><TimeStamp><when>{}</when></TimeStamp><styleUrl>#waypoint</"
                "styleUrl>"
                "<ExtendedData>{}</ExtendedData><Point>{}<coordinates>{}</coordinates></Point></Placemark>\n",
                xmlText(scenario.uavs[m].name), isoTime(start_s + at.time_s),
                kmlData("slot", std::to_string(t)) +
                    kmlData("speed_mps", fmt::format("{:.2f}", at.speed_mps)) +
                    kmlData("ugv", at.ugv == kIdle ? "" : scenario.ugvs[at.ugv].name) +
                    kmlData("power_w", fmt::format("{:.4g}", at.power_w)) +
                    kmlData("rate_bps_hz", fmt::format("{:.3f}", at.rate_bps_hz)),
                kAboveGround, kmlTuple(frame, at.position));
        }
    }
    return kml + "</Document></kml>\n";
}

}  // namespace radiowing
