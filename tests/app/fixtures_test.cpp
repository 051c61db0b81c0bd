// What earlier releases stored must open in this one. The files in tests/fixtures are never changed.

#include "core/base/text.h"
#include "core/io/files.h"
#include "core/io/project_file.h"
#include "core/io/result_file.h"
#include "core/io/scenario_json.h"
#include "core/study/study_file.h"
#include "tests/support/checks.h"
#include "tests/support/process.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

const std::filesystem::path kFixtures = RADIOWING_SOURCE_DIR "/tests/fixtures";
constexpr std::size_t kMostFixtureBytes = 1 << 20;

/// The study folder that a file belongs to, or nothing.
std::optional<std::filesystem::path> studyFolderOf(const std::filesystem::path& file) {
    for (std::filesystem::path folder = file.parent_path(); folder != kFixtures;
         folder = folder.parent_path()) {
        if (std::filesystem::exists(folder / "study.json")) return folder;
    }
    return std::nullopt;
}

}  // namespace

class FixturesTest : public QObject {
    Q_OBJECT
private slots:
    void everyFileOpens_data() {
        QTest::addColumn<QString>("path");
        for (const auto& entry : std::filesystem::recursive_directory_iterator(kFixtures)) {
            if (entry.is_regular_file())
                QTest::newRow(entry.path().lexically_relative(kFixtures).c_str())
                    << QString(entry.path().c_str());
        }
    }

    void everyFileOpens() {
        QFETCH(QString, path);
        const std::filesystem::path file = path.toStdString();
        const std::string bytes = readBytes(file, kMostFixtureBytes);
        if (file.extension() == ".h5") {
            // The check also compares the stored rate and bound with the plan's own.
            const ResultFile contents = loadResultFile(file);
            if (contents.result) CHECK_STATUS(cli({"check", file}), 0);
            QVERIFY(contents.result || contents.problem->map.holdsEverything());
        } else if (file.extension() == ".radiowing") {
            const Project project = loadProject(file);
            QVERIFY(!project.runs.empty() && !project.view.empty());
            QVERIFY(std::ranges::all_of(project.runs,
                                        [](const StoredRun& run) { return run.recording != nullptr; }));
            CHECK_STATUS(cli({"check", file}), 0);
        } else if (containsAny(bytes, {"\"radiowing-study\""})) {
            QVERIFY(loadStudy(file).runCount() > 0);
        } else if (containsAny(bytes, {"\"radiowing-scenario\""})) {
            const Scenario scenario = loadScenario(file);
            QVERIFY(parseScenario(scenarioToJson(scenario)) == scenario);
        } else {
            // Records and tables are read, or written again, when their study is resumed.
            const std::optional<std::filesystem::path> folder = studyFolderOf(file);
            QVERIFY2(folder, "this test does not know how to open the file");
            checkResumed(*folder, file);
        }
    }

    void aScenarioOfTheSecondReleaseOpensWhole() {
        const Scenario scenario = loadScenario(kFixtures / "release-0.2/scenario.json");
        QVERIFY(scenario.terrain.levelAt({60, 30}) == 3 && scenario.elevation_m == 230 &&
                scenario.buildings.at(0).base_m == 1.25 && scenario.vegetation.at(0).name == "Oak");
        QVERIFY(scenario.picture && scenario.picture->image->starts_with("\x89PNG"));
        QVERIFY(scenario.ugvs.at(0).repeat == RouteRepeat::Shuttle &&
                scenario.ugvs[0].pattern.gain_dbi == 6 &&
                scenario.ugvs.at(1).antenna == AntennaKind::Dipole && scenario.uav_pattern.name == "Sector");
        QVERIFY(scenario.calibration && scenario.calibration->links.size() == 16 &&
                scenario.tracer.offset_db == 4 && scenario.tracer.model == RadioModel::Hybrid);
        QVERIFY(scenario.radio.max_wait_s == 30 && scenario.radio.separate_channels);
    }

    void resultsOfTheSecondReleaseOpenWhole() {
        const auto resultOf = [](const char* name) {
            return *loadPlannedFile(kFixtures / "release-0.2" / name).result;
        };
        const Result whole = resultOf("result-whole-maps.h5");
        QVERIFY(!whole.problem->uses_exact_positions && whole.upper_bound_bps_hz && !whole.history.empty());
        QVERIFY(whole.problem->scenario == loadScenario(kFixtures / "release-0.2/scenario.json"));
        const Result needed = resultOf("result-needed-maps.h5");
        QVERIFY(needed.problem->uses_exact_positions && needed.bound_is_simple &&
                needed.problem->scenario.joint.robust);
        const Result px4 = resultOf("result-px4.h5");
        QVERIFY(px4.missionAutopilot() == Autopilot::Px4 && px4.dense_min_rate_bps_hz);
        QVERIFY(resultOf("result-ardupilot.h5").missionAutopilot() == Autopilot::ArduPilot);
    }

private:
    /// A copy of the folder must need no new run, and a table must keep its rows. It may gain columns.
    void checkResumed(const std::filesystem::path& folder, const std::filesystem::path& file) {
        const std::filesystem::path copy = scratch_.path(replaced(folder.string(), "/", "-"));
        if (!std::filesystem::exists(copy)) {
            std::filesystem::copy(folder, copy, std::filesystem::copy_options::recursive);
            const std::string runs = std::to_string(loadStudy(copy / "study.json").runCount());
            const Finished resumed = cli({"study", copy / "study.json", "-o", copy, "--no-figures"});
            CHECK_STATUS(resumed, 0);
            CHECK_CONTAINS(resumed.err, runs + " of " + runs + " runs are done already");
        }
        const std::string before = readBytes(file, kMostFixtureBytes);
        const std::string after = readBytes(copy / file.lexically_relative(folder), kMostFixtureBytes);
        for (const std::string_view row : split(before, "\n")) CHECK_CONTAINS(after, row);
    }

    Scratch scratch_;
};

QTEST_GUILESS_MAIN(FixturesTest)
#include "fixtures_test.moc"
