#include <hdf5.h>

#include "core/io/export/tables.h"
#include "core/io/files.h"
#include "core/io/result_file.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

Result sampleResult(const Scenario& scenario = smallScenario()) {
    const auto problem = withLoss(scenario, [](int ugv, int slot, Vec3 point) {
        return point.z > 35 ? kInfinity : 60 + ugv + slot + point.x / 7 + point.y / 3;
    });
    Result result{problem, straightPlan(*problem), "pso", (std::uint64_t{1} << 60U) + 1, 1.5, 0,
                  9.25,    {{0.1, 2, 3, 4}}};
    result.plan.schedule(0, 0) = 1;
    return result;
}

/// The refusal of a good result after `damage` has been done to the open file.
std::string refusalAfter(const std::function<void(hid_t)>& damage) {
    const Scratch scratch;
    const std::string path = scratch.path("r.h5");
    saveResult(sampleResult(), path);
    const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
    damage(file);
    H5Fclose(file);
    return refusalOf([&] { loadPlannedFile(path); });
}

void fill(hid_t file, const char* path, double value) {
    const hid_t dataset = H5Dopen2(file, path, H5P_DEFAULT);
    const std::vector<double> values(1'000'000, value);
    H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
    H5Dclose(dataset);
}

}  // namespace

class ResultFileTest : public QObject {
    Q_OBJECT
private slots:
    void everythingSurvivesARoundTrip() {
        const Scratch scratch;
        const Result saved = sampleResult();
        saveResult(saved, scratch.path("r.h5"));
        const ResultFile file = loadPlannedFile(scratch.path("r.h5"));
        const Result& loaded = *file.result;
        QVERIFY(loaded.plan == saved.plan && loaded.problem->scenario == saved.problem->scenario &&
                file.ugv_positions == saved.problem->ugv_positions);
        QVERIFY(loaded.algorithm == "pso" && loaded.seed == saved.seed && loaded.seconds == 1.5 &&
                loaded.upper_bound_bps_hz == 9.25 && loaded.history.at(0).fitness == 3);
        QVERIFY(loaded.problem->map.grid == saved.problem->map.grid &&
                loaded.problem->map.wholeField(2, 5) == saved.problem->map.wholeField(2, 5));
    }

    void aMapFileHasNoPlan() {
        const Scratch scratch;
        const Result result = sampleResult();
        saveRadioMap(result.problem->scenario, result.problem->map, scratch.path("m.h5"));
        QVERIFY(!loadResultFile(scratch.path("m.h5")).result);
        QVERIFY(loadAnyScenario(scratch.path("m.h5")) == smallScenario());
        CHECK_REFUSED(loadPlannedFile(scratch.path("m.h5")), "no /plan");
    }

    void damageIsNamed() {
        CHECK_CONTAINS(refusalAfter([](hid_t) {}), "no error");
        CHECK_CONTAINS(refusalAfter([](hid_t file) { H5Ldelete(file, "/plan/power_w", H5P_DEFAULT); }),
                       "r.h5: /plan/power_w is missing");
        CHECK_CONTAINS(refusalAfter([](hid_t file) { fill(file, "/plan/schedule", 3); }),
                       "/plan/schedule holds 3");
        CHECK_CONTAINS(refusalAfter([](hid_t file) { fill(file, "/plan/uav_position_m", NAN); }),
                       "/plan/uav_position_m holds");
        CHECK_CONTAINS(refusalAfter([](hid_t file) { fill(file, "/radio_map/path_loss_db", -80); }),
                       "a loss is positive dB");
        CHECK_CONTAINS(refusalAfter([](hid_t file) {
                           H5Ldelete(file, "/plan/power_w", H5P_DEFAULT);
                           H5Lcreate_hard(file, "/plan/schedule", file, "/plan/power_w", H5P_DEFAULT,
                                          H5P_DEFAULT);
                       }),
                       "/plan/power_w has shape [2, 8], but must have [3, 8]");
        CHECK_CONTAINS(refusalAfter([](hid_t file) {
                           H5Ldelete(file, "/radio_map", H5P_DEFAULT);
                           H5Lcreate_external("other.h5", "/radio_map", file, "/radio_map", H5P_DEFAULT,
                                              H5P_DEFAULT);
                       }),
                       "links are not followed");
    }

    void otherAndTruncatedFilesAreRefused() {
        const Scratch scratch;
        CHECK_REFUSED(loadResultFile(scratch.write("text.h5", "hello")), "not an HDF5 file");
        saveResult(sampleResult(), scratch.path("r.h5"));
        std::filesystem::resize_file(scratch.path("r.h5"), 20'000);
        CHECK_REFUSED(loadResultFile(scratch.path("r.h5")), "truncated");
    }

    void csvHasARowForEachWaypoint() {
        Scenario scenario = smallScenario();
        scenario.origin = {45, 7};
        scenario.uavs[0].name = "=1+1";
        scenario.ugvs[1].name = "a,\"b\"";
        const QStringList rows = QString::fromStdString(trajectoryCsv(sampleResult(scenario))).split('\n');
        QCOMPARE(rows.size(), 1 + 2 * 8 + 1);
        QCOMPARE(rows[0],
                 "uav,slot,time_s,x_m,y_m,z_m,latitude_deg,longitude_deg,speed_mps,ugv,power_w,rate_bps_hz");
        CHECK_CONTAINS(rows[1].toStdString(),
                       "'=1+1,0,0,10,10,20,45.000089983,7.000126828,10.227015,\"a,\"\"b\"\"\",0.5,26.58");
        QVERIFY(rows[16].startsWith("Bravo,7,7,75,20,20,") && rows[16].endsWith(",0.000000,,0,0.000000"));
    }
};

QTEST_APPLESS_MAIN(ResultFileTest)
#include "result_file_test.moc"
