#include <matio.h>

#include "core/io/export/exporter.h"
#include "core/io/file_kind.h"
#include "core/io/files.h"
#include "core/io/maps/map_set.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// 4 x 3 x 2 cells, and a UGV that is nearest to (0, 0) and then to (10, 5).
Scenario yard() {
    Scenario scenario;
    scenario.area = {-5, 15, -5, 10};
    scenario.flight.max_altitude_m = 20;
    scenario.slot_count = 2;
    scenario.ugvs = {{"Rover", {{1, 0}, {10, 7}}, 50}};
    return scenario;
}

constexpr std::array<Vec2, 2> kTransmitters{{{0, 0}, {10, 5}}};

/// Linear, so that interpolation must give it back; no two axes or transmitters are alike.
double trueLossDb(Vec2 transmitter, Vec3 point) {
    return 80 + transmitter.x + transmitter.y / 10 + point.x / 2 + point.y / 4 + point.z / 8;
}

/// A row for each cell of the grid; %1 to %3 are the position, %4 the value and %5 the distance.
std::string rows(const QString& pattern, Vec2 transmitter, double offset = 0, double sign = 1,
                 const Grid& grid = radioGrid(yard())) {
    QString text;
    for (int cell = 0; cell < grid.cellCount(); ++cell) {
        const Vec3 at = grid.centre(grid.cell(cell));
        QString row = pattern;
        int place = 0;
        for (const double value : {at.x, at.y, at.z, offset + sign * trueLossDb(transmitter, at),
                                   distance(at, atHeight(transmitter, 1))})
            row.replace(QString("%%1").arg(++place), QString::number(value, 'E', 7));
        text += row + "\r\n";
    }
    return text.toStdString();
}

std::string winPropHeader(Vec2 transmitter, const char* power, const char* times = "0.000") {
    return QString(
               "VERSION\t1\nANTENNA 1\tLOCATION\t%1 %2 1.0\nANTENNA 1\tPOWER\t%3 Output\nLOWER_LEFT\t0 "
               "0\nHEIGHT\t12.5\nTIME_STEP\t%4\n\nBEGIN_DATA\n")
        .arg(transmitter.x)
        .arg(transmitter.y)
        .arg(power, times)
        .toStdString();
}

std::string said(const FittedMaps& fitted) {
    std::string text;
    for (const Report* lines : {&fitted.report, &fitted.warnings}) {
        for (const Notice& line : *lines) text += sentenceOf(line) + "\n";
    }
    return text;
}

FittedMaps fit(const std::string& path, const ImportOptions& options = {},
               const Scenario& scenario = yard()) {
    return *fitMapSet(openMapSet(path, scenario, options), scenario);
}

double worstErrorDb(const RadioMap& map) {
    double worst_db = 0;
    for (int t = 0; t < 2; ++t) {
        for (int cell = 0; cell < map.grid.cellCount(); ++cell)
            worst_db = std::max(worst_db,
                                std::abs(map.lossDb(0, t, cell) -
                                         trueLossDb(kTransmitters[t], map.grid.centre(map.grid.cell(cell)))));
    }
    return worst_db;
}

}  // namespace

class MapImportTest : public QObject {
    Q_OBJECT
private slots:
    void aFolderOfRanplanExportsIsReadOnlyWhereNeeded() {
        // Eleven lines, in a code page, of which one looks like a row.
        const std::string header = "\xB4\xF3\xD1\xA7\n1 2 3 4 5 6\n" + std::string(9, '\n');
        const std::string first = rows("%1\t%2\t%3\t0\t0\t%4", kTransmitters[0]);
        const std::size_t half = first.find('\n', first.size() / 2 - 9) + 1;
        write("ranplan/（0，0）/low.txt", header + first.substr(0, half));
        write("ranplan/（0，0）/high.txt", header + first.substr(half));
        write("ranplan/(10,5)/all.txt", header + rows("%1,%2,%3,a,b,%4", kTransmitters[1], 0, -1));
        write("ranplan/（-90，5）/all.txt", "not needed, so never opened");
        const FittedMaps fitted = fit(scratch_.path("ranplan"));
        CHECK_LE(worstErrorDb(fitted.map), 1e-4);
        CHECK_NEAR(fitted.largest_distance_m, 2, 1e-9);
        CHECK_CONTAINS(said(fitted), "Read 2 of the 3 transmitters in ranplan");
        QVERIFY(fitted.warnings.empty() && fitted.map.source == "ranplan");

        Scenario astray = yard();
        astray.ugvs[0].route.back() = {10, 30};
        CHECK_CONTAINS(fit(scratch_.path("ranplan"), {}, astray).warnings.at(0),
                       "Rover leaves what ranplan covers: in slot 1 it is 25.0 m");
    }

    void thePapersArrayIsReadInEveryMatVersion() {
        const Grid grid = radioGrid(yard());
        std::vector<double> values;
        for (int node = 0; node < 20; ++node) {
            for (int cell = 0; cell < grid.cellCount(); ++cell) {
                const std::div_t place = std::div(node, 5);
                values.push_back(
                    trueLossDb({place.rem * 5.0 - 5, place.quot * 5.0 - 5}, grid.centre(grid.cell(cell))));
            }
        }
        const std::string path = scratch_.path("array.mat");
        const auto save = [&](mat_ft version, matio_compression compression,
                              std::array<std::size_t, 4> sizes) {
            mat_t* file = Mat_CreateVer(path.c_str(), nullptr, version);
            for (const int rank : {2, 4}) {
                matvar_t* array = Mat_VarCreate(rank == 4 ? "pathLossData" : "x", MAT_C_DOUBLE, MAT_T_DOUBLE,
                                                rank, sizes.data(), values.data(), 0);
                Mat_VarWrite(file, array, compression);
                Mat_VarFree(array);
            }
            Mat_Close(file);
        };
        for (const mat_ft version : {MAT_FT_MAT5, MAT_FT_MAT73}) {
            for (const matio_compression compression : {MAT_COMPRESSION_NONE, MAT_COMPRESSION_ZLIB}) {
                save(version, compression, {4, 3, 2, 20});
                CHECK_LE(worstErrorDb(fit(path).map), 1e-4);
                std::filesystem::resize_file(path, std::filesystem::file_size(path) * 2 / 3);
                CHECK_REFUSED(fit(path), "array.mat: ");
            }
        }
        save(MAT_FT_MAT5, MAT_COMPRESSION_NONE, {4, 3, 2, 19});
        CHECK_REFUSED(fit(path), "its last size must be 20");
    }

    void winPropPowerBecomesLoss() {
        write("winprop/a.txt", winPropHeader(kTransmitters[0], "10.000 W") +
                                   rows("%1 %2 %3 %4", kTransmitters[0], 40, -1) + "END_DATA");
        write("winprop/b.txt", winPropHeader(kTransmitters[1], "23 dBm") +
                                   rows("%1 %2 %3 %4", kTransmitters[1], 23, -1) + "END_DATA");
        CHECK_LE(worstErrorDb(fit(scratch_.path("winprop")).map), 1e-4);
        QCOMPARE(kindOfFile(scratch_.path("winprop/a.txt")), FileKind::RadioMaps);

        const RadioMap varying =
            fit(write("steps.txt", winPropHeader({}, "0 dBm", "0 1") +
                                       rows("%1 %2 %3 -70\n%1 %2 %3 -90", {}) + "END_DATA"))
                .map;
        QVERIFY(varying.lossDb(0, 0, 5) == 70 && varying.lossDb(0, 1, 5) == 90);
        CHECK_REFUSED(fit(write("cut.txt", winPropHeader({}, "0 dBm") + "0 0 12 -70\n")), "truncated");
        CHECK_REFUSED(fit(write("drive.txt", "ANTENNA 1\tNAME\tA\nLOWER_LEFT\t0 0\nTrajectory\tx\n0\t1\n")),
                      "no grid");
    }

    void inSiteFilesGiveTheirTransmitterAwayByDistance() {
        write("insite/a.p2m", "# Receiver Set\n# <X(m)> <Distance(m)> <PathLoss(dB)>\n" +
                                  rows(" 1 %1 %2 %3 %5 %4", kTransmitters[0]));
        write("insite/b.p2m", "# <PathGain(dB)>\n" + rows("1 %1 %2 %3 %5 %4", kTransmitters[1], 0, -1));
        CHECK_LE(worstErrorDb(fit(scratch_.path("insite")).map), 1e-4);
        const std::string power =
            write("insite/b.p2m", "# Power (dBm)\n" + rows("1 %1 %2 %3 %5 %4 17", kTransmitters[1], 30, -1));
        CHECK_REFUSED(fit(power), "--tx-power-dbm");
        CHECK_LE(worstErrorDb(fit(scratch_.path("insite"), {.transmit_power_dbm = 30}).map), 1e-4);
    }

    void aTableOnAnotherGridIsResampled() {
        const Grid other{{-9, -9, 7}, 4, 7, 6, 4};
        write("tables/tx_0_0.csv",
              "Z (m);X;Y;Path Loss [dB]\n" + rows("%3;%1;%2;%4", kTransmitters[0], 0, 1, other));
        write("tables/(10,5).csv", rows("%1,%2,%3,%4", kTransmitters[1], 0, 1, other));
        const FittedMaps fitted = fit(scratch_.path("tables"));
        CHECK_LE(worstErrorDb(fitted.map), 1e-4);
        CHECK_CONTAINS(said(fitted), "resampled to cells of 5 m");
        CHECK_REFUSED(fit(write("unnamed.csv", "x,y,z,loss\n0,0,12,70\n")), "where the transmitter is");
        CHECK_REFUSED(fit(write("gain.csv", "x,y,z,loss\n0,0,12,-70\n"), {.transmitter = Vec2()}),
                      "a path loss is positive");
        CHECK_REFUSED(fit(write("null.csv", "x,y,z,loss\n0,0,12,-inf\n"), {.transmitter = Vec2()}),
                      "line 2: the loss is '-inf'");
        CHECK_REFUSED(fit(write("low.csv", "x,y,z,loss\n0,0,1.5,70\n"), {.transmitter = Vec2()}),
                      "no value in the flight volume");
    }

    void valuesAreReadAsWhatTheyAre() {
        const Grid grid = radioGrid(yard());
        const auto table = [&](const std::string& column, const std::function<double(double)>& valueOf) {
            QString text = QString::fromStdString("tx_x,tx_y,x,y,z," + column + "\n");
            for (const Vec2 from : kTransmitters) {
                for (int cell = 0; cell < grid.cellCount(); ++cell) {
                    const Vec3 at = grid.centre(grid.cell(cell));
                    text += QString("%1,%2,%3,%4,%5,%6\n")
                                .arg(from.x)
                                .arg(from.y)
                                .arg(at.x)
                                .arg(at.y)
                                .arg(at.z)
                                .arg(valueOf(trueLossDb(from, at)), 0, 'g', 9);
                }
            }
            return write("values.csv", text.toStdString());
        };
        const auto negated = [](double loss_db) { return -loss_db; };
        CHECK_LE(worstErrorDb(fit(table("Path Gain [dB]", negated)).map), 1e-4);
        CHECK_LE(worstErrorDb(fit(table("path_gain", gainFromLoss)).map), 1e-4);
        CHECK_LE(
            worstErrorDb(fit(table("loss", [](double loss_db) { return 1 / gainFromLoss(loss_db); })).map),
            1e-4);
        CHECK_CONTAINS(said(fit(table("loss", gainFromLoss))),
                       "Guess: 'loss' is a linear gain, and not in dB; to change that, use --map-values");
        CHECK_LE(worstErrorDb(fit(table("loss", negated), {.map_values = "gain"}).map), 1e-4);
        CHECK_REFUSED(fit(table("rss_dbm", negated)), "--tx-power-dbm");
        CHECK_LE(worstErrorDb(fit(scratch_.path("values.csv"), {.transmit_power_dbm = 0}).map), 1e-4);
        CHECK_LE(worstErrorDb(fit(table("S21", negated), {.map_values = "gain"}).map), 1e-4);
        CHECK_REFUSED(fit(table("delay_ns", negated)), "'delay_ns' is no path loss");
    }

    void aMapIsNoRouteAndARouteNoMap() {
        for (const std::string column : {"path_gain_db", "rssi", "delay", "S21"})
            QCOMPARE(kindOfFile(write("kind.csv", "x,y,z," + column + "\n" + rows("%1,%2,%3,%4", {}))),
                     FileKind::RadioMaps);
        QCOMPARE(kindOfFile(write("kind.csv", "time,x,y,z,power\n" + rows("0,%1,%2,%3,%4", {}))),
                 FileKind::Routes);
        QCOMPARE(kindOfFile(write("kind.csv", "x,y,z,rssi\n" + rows("%4,%5,0,-70", {}))), FileKind::Routes);
    }

    void winPropFilesAreToldApartByTheirNames() {
        const auto file = [&](const std::string& name, Vec2 from, double offset, double sign) {
            return write(
                name, winPropHeader(from, "20 dBm") + rows("%1 %2 %3 %4", from, offset, sign) + "END_DATA");
        };
        file("results/Power Plant Path_Loss(3).txt", kTransmitters[0], 0, -1);
        file("results/Delay Street Power.txt", kTransmitters[1], 20, -1);
        const std::string delays = file("results/Los Alamos Delay Spread.txt", kTransmitters[1], -70, 1);
        const FittedMaps fitted = fit(scratch_.path("results"));
        CHECK_LE(worstErrorDb(fitted.map), 1e-4);
        CHECK_CONTAINS(said(fitted), "Warning: skipped 1 file(s)");
        CHECK_REFUSED(fit(delays), "by its name it holds 'delay'");
    }

    void aMapFarFromFreeSpaceIsWarnedOf() {
        const auto saidOf = [&](double offset_db) {
            return said(fit(write("far.csv", "x,y,z,loss\n" + rows("%1,%2,%3,%4", {}, offset_db)),
                            {.transmitter = Vec2()}));
        };
        CHECK_CONTAINS(saidOf(-60), "dB below that of free space in every cell");
        CHECK_CONTAINS(saidOf(40), "dB above that of free space in every cell");
        QVERIFY(saidOf(-15).find("free space") == std::string::npos);
    }

    void inSiteGridsMayBeTurnedAndFollowTheTerrain_data() { addSeeds(4); }
    void inSiteGridsMayBeTurnedAndFollowTheTerrain() {
        QFETCH(int, seed);
        const Vec2 along = heading(0.3 * (seed - 1));
        const double slope = seed == 2 ? 0 : 0.07;
        const std::string folder = "uneven" + std::to_string(seed);
        for (int n = 0; n < 2; ++n) {
            for (const double height_m : {12.5, 17.5}) {
                QString text = "# PathLoss(dB)\n";
                for (int i = 0; i < 15 * 15; ++i) {
                    const std::div_t place = std::div(i, 15);
                    const Vec2 at =
                        along * (3.0 * (place.rem - 7)) + leftOf(along) * (3.0 * (place.quot - 7));
                    const Vec3 receiver = atHeight(at, height_m + slope * (at.x + at.y / 3));
                    text += QString("%1 %2 %3 %4 %5 %6\n")
                                .arg(i)
                                .arg(at.x)
                                .arg(at.y)
                                .arg(receiver.z)
                                .arg(distance(receiver, atHeight(kTransmitters[n], 1)))
                                .arg(trueLossDb(kTransmitters[n], atHeight(at, height_m)));
                }
                write(QString("%1/t%2.r%3.p2m").arg(folder.c_str()).arg(n).arg(height_m).toStdString(),
                      text.toStdString());
            }
        }
        const FittedMaps fitted = fit(scratch_.path(folder));
        CHECK_LE(worstErrorDb(fitted.map), 1e-2);
        CHECK_NEAR(fitted.largest_distance_m, 2, 0.02);
        CHECK_CONTAINS(said(fitted), seed == 2 ? "not in rows" : "follow the terrain");
    }

    void aDriveIsNoMap() {
        QString text = "x,y,z,loss\n";
        for (int i = 0; i < 200; ++i)
            text += QString("%1,%2,15,70\n").arg(40 * std::cos(i * 0.03)).arg(40 * std::sin(i * 0.03));
        CHECK_REFUSED(fit(write("drive.csv", text.toStdString()), {.transmitter = Vec2()}),
                      "do not fill an area");
    }

    void missingCellsAreReportedAndNeitherFreeNorShielded() {
        for (const char* gap : {"", "nan", "inf", "0", "9999"}) {
            std::string table = "x,y,z,loss\n" + rows("%1,%2,%3,%4", {}) + "2.5,2.5,12.5," + gap + "\n";
            const std::size_t row =
                table.find("2.5000000E+00,2.5000000E+00,1.25", table.find("\n2.5000000E+00,2.5"));
            table.erase(row, table.find('\n', row) - row);
            const FittedMaps fitted = fit(write("gap.csv", table), {.transmitter = Vec2()});
            CHECK_CONTAINS(said(fitted), "1 outdoor cells (4.2%) are missing");
            CHECK_NEAR(fitted.map.lossDb(0, 0, fitted.map.grid.indexAt({2.5, 2.5, 12.5})),
                       trueLossDb({}, {2.5, 2.5, 12.5}), 4);
        }
        Scenario wider = yard();
        wider.area.x_max = 35;
        const FittedMaps beyond =
            fit(write("part.csv", "x,y,z,loss\n" + rows("%1,%2,%3,%4", {})), {.transmitter = Vec2()}, wider);
        CHECK_CONTAINS(said(beyond), "50% of the flight volume lies outside");
        QVERIFY(std::ranges::all_of(beyond.map.wholeField(0, 0),
                                    [](float loss_db) { return loss_db > 70 && loss_db < 110; }));
    }

    void exportedMapsGiveTheSamePlan() {
        Scenario scenario = smallScenario();
        scenario.radio.cell_m = 10;
        scenario.joint.effort = 0.1;
        const std::shared_ptr<const Problem> problem = traced(scenario);
        const Plan plan = runPlanner(problem).result->plan;
        for (const char* name : {"maps.h5", "maps.csv"}) {
            findExportFormat(name, "maps").write({&scenario, problem.get()}, scratch_.path(name), {});
            const FittedMaps fitted = fit(scratch_.path(name), {}, scenario);
            QVERIFY(fitted.warnings.empty() && fitted.map.wholeField(1, 3) == problem->map.wholeField(1, 3));
            QVERIFY(runPlanner(std::make_shared<const Problem>(scenario, fitted.map)).result->plan == plan);
        }
        std::swap(scenario.ugvs[0], scenario.ugvs[1]);
        QVERIFY(fit(scratch_.path("maps.h5"), {}, scenario).map.wholeField(0, 3) ==
                problem->map.wholeField(1, 3));
    }

    void theRealWinPropGridIsRead() {
        const std::string path = referenceFile("data/radio/winprop_indoor_grid_time_variant_power.txt");
        if (path.empty()) QSKIP("there is no reference folder");
        Scenario room = yard();
        room.area = {-2, 9, -2, 9};
        room.radio.cell_m = 0.25;
        room.flight.min_altitude_m = 0.875;
        room.flight.max_altitude_m = 1.125;
        const RadioMap map = fit(path, {}, room).map;
        CHECK_NEAR(map.lossDb(0, 0, 0), 57.8596, 1e-4);
        CHECK_NEAR(map.lossDb(0, 1, 0), 57.8923, 1e-4);
    }

private:
    std::string write(const std::string& name, const std::string& bytes) {
        createFolder(std::filesystem::path(scratch_.path(name)).parent_path());
        return scratch_.write(name, bytes);
    }

    Scratch scratch_;
};

QTEST_GUILESS_MAIN(MapImportTest)
#include "map_import_test.moc"
