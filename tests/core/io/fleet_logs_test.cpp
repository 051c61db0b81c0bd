// The logs of a whole day: onboard logs, robots, one clock, and damage.

#include <fmt/core.h>

#include "core/io/flights/logged_flight.h"
#include "core/plan/blame_text.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"
#include "tests/support/site_files.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// 2030-05-17T09:30:00Z.
constexpr double kStartUtcS = 1'905'240'600;
/// A vehicle is switched on this long before the plan's start.
constexpr double kBootS = 100;

/// A minute. The UAVs fly north along x = 10 and x = 90, and West drives north under Alpha, who hears it only
/// from nearby.
Result escort() {
    Scenario scenario = smallScenario();
    scenario.origin = kPlace;
    scenario.area.y_max = 200;
    scenario.slot_count = 61;
    scenario.radio.cell_m = 10;
    scenario.radio.max_rate_bps_hz = 8;
    scenario.ugvs = {{"West", {{10, 10}, {10, 190}}, 3}};
    scenario.uavs = {{"Alpha", Vec3{10, 10, 20}, Vec3{10, 190, 20}},
                     {"Bravo", Vec3{90, 10, 20}, Vec3{90, 190, 20}}};
    const auto problem = withLoss(
        scenario, [](int, int slot, Vec3 at) { return std::abs(at.y - 10 - 3 * slot) < 20 ? 60 : 250; });
    Plan plan = straightPlan(*problem);
    std::ranges::fill(plan.schedule.row(0), 0);
    return {problem, plan, "joint"};
}

/// On the vehicle's own clock, five times a second: it rises from the ground, waits, and follows its path.
FlightTrack trackAlong(std::span<const Vec3> path, double late_s) {
    FlightTrack corners;
    corners.add(kBootS - 20, atHeight(path.front().xy(), 0));
    corners.add(kBootS - 10, path.front());
    for (int t = 0; t < countOf(path); ++t) corners.add(kBootS + late_s + t, path[t]);
    FlightTrack track;
    for (int row = 0; row <= 5 * (20 + late_s + countOf(path)); ++row)
        track.add(kBootS - 20 + row / 5.0, corners.at(kBootS - 20 + row / 5.0));
    return track;
}

template <class... Values>
std::string packed(Values... values) {
    std::string bytes;
    const auto add = [&](auto value) {
        const auto raw = std::bit_cast<std::array<char, sizeof value>>(value);
        bytes.append(raw.begin(), raw.end());
    };
    (add(values), ...);
    return bytes;
}

std::uint64_t microseconds(double time_s) {
    return std::llround(time_s * 1e6);
}

std::string padded(std::string text, std::size_t size) {
    text.resize(size);
    return text;
}

std::string dataFlashOf(const FlightTrack& track, const std::string& firmware = "ArduCopter V4.6.2") {
    const auto format = [](char type, char size, const char* name, const char* letters, const char* labels) {
        return "\xa3\x95\x80" + packed(type, size) + padded(name, 4) + padded(letters, 16) +
               padded(labels, 64);
    };
    std::string log = format(1, 75, "MSG", "QZ", "TimeUS,Message") +
                      format(2, 27, "POS", "QLLff", "TimeUS,Lat,Lng,Alt,RelHomeAlt") +
                      format(3, 18, "GPS", "QBIH", "TimeUS,Status,GMS,GWk") + "\xa3\x95\x01" +
                      packed(microseconds(1)) + padded(firmware, 64);
    for (int i = 0; i < countOf(track.time_s); ++i) {
        const GeoPoint at = LocalFrame(kPlace).toGeographic(track.position[i].xy());
        const auto whole = [](double degrees) {
            return static_cast<std::int32_t>(std::lround(degrees * 1e7));
        };
        const auto z_m = static_cast<float>(track.position[i].z);
        log += "\xa3\x95\x02" + packed(microseconds(track.time_s[i]), whole(at.latitude_deg),
                                       whole(at.longitude_deg), 300 + z_m, z_m);
        // The plan starts 466,218 s into GPS week 2627.
        log += "\xa3\x95\x03" +
               packed(microseconds(track.time_s[i]), char{3},
                      static_cast<std::uint32_t>(std::lround(1e3 * (466'218 + track.time_s[i] - kBootS))),
                      std::uint16_t{2627});
    }
    return log;
}

std::string ulogOf(const FlightTrack& track, std::int32_t mav_type = 2) {
    const auto message = [](char type, const std::string& body) {
        return packed(static_cast<std::uint16_t>(body.size()), type) + body;
    };
    std::string log =
        padded("ULog\x01\x12\x35\x01", 16) + message('B', std::string(40, 0)) +
        message('F',
                "vehicle_global_position:uint64_t timestamp;float[2] eph;double lat;double lon;float alt;") +
        message('F', "sensor_gps:uint64_t timestamp;uint64_t time_utc_usec;") +
        message('P', "\x10int32_t MAV_TYPE" + packed(mav_type)) +
        message('A', packed(char{0}, std::uint16_t{4}) + "vehicle_global_position") +
        message('A', packed(char{0}, std::uint16_t{5}) + "sensor_gps");
    for (int i = 0; i < countOf(track.time_s); ++i) {
        const GeoPoint at = LocalFrame(kPlace).toGeographic(track.position[i].xy());
        const std::uint64_t time_us = microseconds(track.time_s[i]);
        log += message('D', packed(std::uint16_t{4}, time_us, 1.0F, 1.0F, at.latitude_deg, at.longitude_deg,
                                   static_cast<float>(300 + track.position[i].z)));
        log += message(
            'D', packed(std::uint16_t{5}, time_us, microseconds(kStartUtcS + track.time_s[i] - kBootS)));
    }
    return log;
}

/// With times since 1970.
std::string tableOf(const FlightTrack& track, bool has_heights) {
    std::string log = has_heights ? "time_s,x,y,z\n" : "time_s,x,y\n";
    for (int i = 0; i < countOf(track.time_s); ++i) {
        const Vec3 at = track.position[i];
        log += fmt::format("{:.2f},{},{}{}\n", kStartUtcS + track.time_s[i] - kBootS, at.x, at.y,
                           has_heights ? fmt::format(",{}", at.z) : "");
    }
    return log;
}

}  // namespace

class FleetLogsTest : public QObject {
    Q_OBJECT
private slots:
    void everyFormatTellsPlacesAndUtc() {
        const FlightTrack track = uavTrack(0, 0);
        for (const auto& [name, bytes] :
             {NamedLog("a.BIN", dataFlashOf(track)), NamedLog("a.ulg", ulogOf(track)),
              NamedLog("a.csv", tableOf(track, true))}) {
            const LoggedFlight flight = review({{name, bytes}});
            CHECK_LE(flight.review.uavs[0].most_off_m, 0.3);
            CHECK_NEAR(flight.start_utc_s.value(), kStartUtcS, 0.1);
            QCOMPARE(countOf(flight.warnings), 1);
            CHECK_CONTAINS(flight.warnings[0], "Bravo has no log");
        }
    }

    void aUavThatStartsLateIsLateOnTheFleetsClock() {
        const LoggedFlight flight =
            review({{"a.bin", dataFlashOf(uavTrack(0, 30))}, {"b.ulg", ulogOf(uavTrack(1, 0))}});
        CHECK_NEAR(flight.review.uavs[0].final_late_s, 30, 0.3);
        CHECK_NEAR(flight.review.uavs[1].final_late_s, 0, 0.3);
        // West is out of reach after 7 s.
        CHECK_NEAR(flight.review.min_rate_bps_hz, 8 * 7.0 / 61, 0.3);
    }

    void aDateAndTimeShowsThatAllWereLate() {
        const std::vector<NamedLog> logs{{"a.bin", dataFlashOf(uavTrack(0, 30))}};
        CHECK_NEAR(review(logs).review.uavs[0].final_late_s, 0, 0.3);
        CHECK_CONTAINS(joined(review(logs).report), "if all were late, that does not show");
        for (const char* start : {"2030-05-17T09:30:00Z", "2030-05-17T11:30:00+02:00", "100"})
            CHECK_NEAR(review(logs, {parsePlanStart(start)}).review.uavs[0].final_late_s, 30, 0.1);
        CHECK_REFUSED(review(logs, {parsePlanStart("2030-05-18T09:30:00Z")}), "nothing of the plan");
        CHECK_REFUSED(parsePlanStart("noon"), "a date and time such as");
    }

    void aRoverIsNotTakenForAUav() {
        const FlightTrack track = trackAlong(result_.problem->ugv_positions.row(0), 12);
        for (const auto& [name, bytes] :
             {NamedLog("r.bin", dataFlashOf(track, "ArduRover V4.6.2")), NamedLog("r.ulg", ulogOf(track, 10)),
              NamedLog("flat.csv", tableOf(track, false)), NamedLog("low.csv", tableOf(track, true))}) {
            const LoggedFlight flight = review({{name, bytes}, {"a.bin", dataFlashOf(uavTrack(0, 0))}});
            QVERIFY(flight.is_logged == (std::vector<char>{1, 0}));
            CHECK_NEAR(flight.review.ugvs.at(0).value().final_late_s, 12, 0.3);
        }
    }

    void aLogThatEndsOnTheWayIsAsLateAsItWas() {
        for (int last_s = 10; last_s < 20; ++last_s) {
            const double end_s = last_s * 1.13;
            FlightTrack track;
            track.add(3, {10, 10, 0});
            track.add(end_s, {10, 10 + 3 * (end_s - 3), 0});
            CHECK_NEAR(passagesOfUgv(*result_.problem, 0, track).lateAtS(60), 3, 0.11);
        }
    }

    void theLossIsLaidAtTheDoorOfWhoeverWasLate() {
        const auto reviewWith = [&](double uav_late_s, double ugv_late_s) {
            return review({{"a.csv", tableOf(uavTrack(0, uav_late_s), true)},
                           {"r.csv",
                            tableOf(trackAlong(result_.problem->ugv_positions.row(0), ugv_late_s), false)}},
                          {{.seconds = kStartUtcS, .is_utc = true}})
                .review;
        };
        const FlightReview late_robot = reviewWith(0, 20);
        CHECK_LE(late_robot.min_rate_bps_hz, 2);
        CHECK_NEAR(late_robot.min_rate_blame.lost_to_ugvs, 8 - late_robot.min_rate_bps_hz, 1e-6);
        CHECK_CONTAINS(describeBlame(result_.problem->scenario, late_robot),
                       "the UAVs lost nothing and the UGVs lost 7");
        const FlightReview late_uav = reviewWith(20, 0);
        CHECK_NEAR(late_uav.min_rate_blame.lost_to_uavs, 8 - late_uav.min_rate_bps_hz, 1e-6);
        // Late together, they still meet.
        const FlightReview both = reviewWith(20, 20);
        CHECK_NEAR(both.min_rate_bps_hz, 8, 1e-6);
        CHECK_NEAR(both.min_rate_blame.lost_to_uavs + both.min_rate_blame.lost_to_ugvs, 0, 1e-6);
    }

    void aPathThatDoublesBackIsTimedInOrder() {
        for (int t = 0; t < 61; ++t) result_.plan.paths(0, t).y = 10 + 6 * std::abs((t + 10) % 20 - 10);
        const UavReview flown =
            review({{"a.csv", tableOf(uavTrack(0, 14), true)}}, {{.seconds = kStartUtcS, .is_utc = true}})
                .review.uavs[0];
        CHECK_NEAR(flown.final_late_s, 14, 0.3);
        CHECK_NEAR(flown.worst_late_s, 14, 0.3);
    }

    void aTestHopIsNotTheMission() {
        FlightTrack track;
        for (const auto& [time_s, z_m] : {std::pair(5, 0), {15, 20}, {25, 20}, {40, 0}})
            track.add(time_s, {10, 10, 1.0 * z_m});
        const FlightTrack mission = uavTrack(0, 0);
        for (int i = 0; i < countOf(mission.time_s); ++i) track.add(mission.time_s[i], mission.position[i]);
        const LoggedFlight flight = review({{"a.bin", dataFlashOf(track)}});
        CHECK_NEAR(flight.review.uavs[0].worst_late_s, 0, 0.3);
        CHECK_CONTAINS(joined(flight.report), "2 take-offs");
    }

    void aCutOffLogGivesWhatItHoldsAndSaysWhereItEnds() {
        const FlightTrack track = uavTrack(0, 0);
        FlightTrack first_part = track;
        first_part.time_s.resize(251);
        first_part.position.resize(251);
        for (const auto& [name, bytes] :
             {NamedLog("a.bin", dataFlashOf(first_part)), NamedLog("a.ulg", ulogOf(first_part))}) {
            const LoggedFlight flight = review({{name, bytes.substr(0, bytes.size() - 5)}});
            CHECK_CONTAINS(joined(flight.warnings),
                           "cut off within a record, and its last position is at its time 130.0 s");
            CHECK_CONTAINS(joined(flight.warnings), "covers only -20 to 30 s of the plan");
            CHECK_LE(distance(flight.tracks[0].at(30), result_.plan.paths(0, 30)), 0.3);
            QCOMPARE(
                situationAfter(flight, result_.problem->scenario, 25).uavs[0].track.value().time_s.size(),
                251U);
        }
        const std::string table = tableOf(first_part, true) + "1905240630.2,1";
        CHECK_CONTAINS(joined(review({{"a.csv", table}}).warnings), "covers only -20 to 30 s of the plan");
    }

    void aDamagedLogIsReadBeyondTheDamage_data() { addSeeds(20); }
    void aDamagedLogIsReadBeyondTheDamage() {
        QFETCH(int, seed);
        Random random(seed);
        const FlightTrack track = uavTrack(0, 0);
        for (auto [name, bytes] : {NamedLog("a.bin", dataFlashOf(track)), NamedLog("a.ulg", ulogOf(track))}) {
            std::string junk(100 + random.below(200), 0);
            for (char& byte : junk) byte = static_cast<char>(random.below(256));
            bytes.replace(bytes.size() / 2 + random.below(1000), 100 + random.below(200), junk);
            const LoggedFlight flight = review({{name, bytes}});
            CHECK_CONTAINS(joined(flight.warnings), name + ": it is damaged");
            CHECK_LE(flight.review.uavs[0].most_off_m, 1);
        }
    }

    void damageAmongTheDefinitionsCostsOnlyWhatItHits() {
        std::string bytes = ulogOf(uavTrack(0, 0));
        bytes.insert(bytes.find("vehicle_global_position:") - 3, std::string(40, '\xee'));
        CHECK_LE(review({{"a.ulg", bytes}}).review.uavs[0].most_off_m, 0.3);
    }

    void twoWrongTimesInARowDoNotEndTheLog() {
        FlightTrack track = uavTrack(0, 0);
        track.time_s[150] += 900;
        track.time_s[151] += 2000;
        const LoggedFlight flight = review({{"a.bin", dataFlashOf(track)}});
        CHECK_CONTAINS(joined(flight.warnings), "2 impossible positions");
        CHECK_LE(flight.review.uavs[0].most_off_m, 0.3);
    }

    void aSpikeInHeightIsNoLanding() {
        FlightTrack track = uavTrack(0, 0);
        track.position[150].z = 0;
        const LoggedFlight flight = review({{"a.ulg", ulogOf(track)}});
        CHECK_CONTAINS(joined(flight.warnings), "1 impossible positions");
        CHECK_LE(flight.review.uavs[0].most_off_m, 0.3);
    }

    void aFileOfAnotherKindIsRefusedWithItsCause() {
        CHECK_REFUSED(review({{"a.bin", std::string(500, '\xa3')}}), "a.bin: this is no log of ArduPilot");
        CHECK_REFUSED(review({{"a.ulg", dataFlashOf(uavTrack(0, 0))}}), "does not begin with 'ULog'");
        CHECK_REFUSED(review({{"a.ulg", ulogOf({})}}), "no vehicle_global_position");
        std::string later = ulogOf(uavTrack(0, 0));
        // A bit among the flags that no reader may ignore.
        later[16 + 3 + 8] = 2;
        CHECK_REFUSED(review({{"a.ulg", later}}), "a later version of ULog");
    }

    void init() { result_ = escort(); }

private:
    using NamedLog = std::pair<std::string, std::string>;

    FlightTrack uavTrack(int uav, double late_s) const {
        return trackAlong(result_.plan.paths.row(uav), late_s);
    }

    LoggedFlight review(const std::vector<NamedLog>& logs, const std::vector<PlanStart>& starts = {}) {
        std::vector<std::filesystem::path> paths(logs.size());
        for (std::size_t i = 0; i < logs.size(); ++i)
            paths[i] = scratch_.write(logs[i].first, logs[i].second);
        return loadLoggedFlight(result_, paths, starts);
    }

    Result result_;
    Scratch scratch_;
};

QTEST_GUILESS_MAIN(FleetLogsTest)
#include "fleet_logs_test.moc"
