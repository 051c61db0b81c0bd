// The briefing, as a pilot reads it.

#include "core/briefing/briefing.h"

#include <radiowing/radiowing.h>
#include <QXmlStreamReader>

#include "core/briefing/guessed_heights.h"
#include "core/geometry/geo_text.h"
#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/scenario/presets.h"
#include "core/scenario/radios.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/process.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

class BriefingTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        Scenario job;
        job.name = "Yard";
        job.origin = {47, 8};
        job.area = {.x_min = 0, .x_max = 300, .y_min = 0, .y_max = 100};
        job.slot_count = 151;
        job.objective = ObjectiveKind::Data;
        applyPreset(job, "x500-ardupilot");
        useRadio(job, "wifi-n");
        job.flight.min_altitude_m = 20;
        job.flight.max_altitude_m = 25;
        job.joint.effort = 0.2;
        job.errors.draws = 200;
        // The weak sensor draws the flight over a shed that spans the site.
        job.buildings = {
            {.shape = box(100, 0, 120, 100, 9), .name = "Long shed", .height_source = HeightSource::Guessed}};
        job.ugvs = {
            {.name = "\x1b[32m传感器 🚁", .route = {{280, 50}}, .max_power_w = 1e-4, .stored_mbit = 400}};
        job.uavs = {{.name = "Bee 🚁", .pad = Vec2{20, 50}}};
        noteGuess(job.import_notices, "3 tree(s) have no height", "⟦--tree-height⟧");
        noteWarning(job.import_notices, "plans do not avoid the 1 overhead power line(s)");
        result_ = *runPlanner(traced(job)).result;
        saveResult(result_, file_);
    }

    void itHoldsAllThatTheDayNeeds() {
        const Finished exported = cli({"export", file_, "--content", "briefing", "--start-time",
                                       "2030-05-17T09:30:00Z", "-o", scratch_.path("day.pdf")});
        CHECK_STATUS(exported, 0);
        QVERIFY(exported.err.find("no effect") == std::string::npos);
        const std::string text = textOf("day.pdf");
        for (const std::string& part : std::vector<std::string>{
                 "Ready to fly, after", "200 simulated flights", "Take-off points",
                 geoText(LocalFrame({47, 8}).toGeographic({20, 50})), "Bee takes off", "09:32:30", "传感器",
                 "50.0 MB", "Fixed masts", "74 Wh", "Least height of a return", "switch it to Auto",
                 "low over 1 building whose", "Long shed", "On import: 3 trees have no height.",
                 "Plans do not avoid the 1 overhead power line.", "Pilot in command", "of 3"})
            CHECK_CONTAINS(text, part);
    }

    void theMissionsComeWithIt() {
        CHECK_STATUS(cli({"export", file_, "-o", scratch_.path("go.waypoints")}), 0);
        for (const char* part : {"go-1.waypoints", "Alt Warn"})
            CHECK_CONTAINS(textOf("go-briefing.pdf"), part);
        MissionPlan::load(file_).exportFiles(scratch_.path("lib.plan"),
                                             {.parameters = {{"elevation_m", "412"}}});
        for (const char* part : {"lib-1.plan", "412 m"}) CHECK_CONTAINS(textOf("lib-briefing.pdf"), part);
    }

    void withoutTheDesktopProgramTheMissionsSayThatTheyLackIt() {
        std::filesystem::copy_file(kCli, scratch_.path("radiowing-cli"));
        scratch_.write("bare-briefing.pdf", "of an earlier plan");
        const Finished exported = run("env", {"PATH=/nowhere", scratch_.path("radiowing-cli"), "export",
                                              file_, "-o", scratch_.path("bare.plan")});
        CHECK_STATUS(exported, 0);
        CHECK_CONTAINS(exported.err, "warning: the missions have no briefing");
        QVERIFY(std::filesystem::exists(scratch_.path("bare-1.plan")) &&
                !std::filesystem::exists(scratch_.path("bare-briefing.pdf")));
    }

    void aGuessedBuildingIsSafeUpToTheStatedHeightAndNoHigher() {
        const std::vector<OverflownGuess> guesses =
            overflownGuesses(result_.problem->scenario, result_.plan.paths);
        QCOMPARE(countOf(guesses), 1);
        for (const double more_m : {-0.01, 2.0}) {
            Scenario taller = result_.problem->scenario;
            taller.buildings[0].shape.height_m = guesses[0].safe_height_m + more_m;
            const std::vector<Margin> broken =
                evaluate(*result_.problem->with(taller, result_.problem->map), result_.plan).violations;
            QCOMPARE(std::ranges::count(broken, Rule::Clearance, &Margin::rule) > 0, more_m > 0);
        }
    }

    void theVerdictFollowsThePlan() {
        const auto verdictWith = [&](const std::function<void(Scenario&)>& change) {
            Scenario changed = result_.problem->scenario;
            changed.import_notices.clear();
            changed.buildings[0].height_source = HeightSource::Stated;
            change(changed);
            Result result = result_;
            result.problem = result_.problem->with(changed, result_.problem->map);
            return briefingOf(result, *stressTest(*result.problem, result.plan)).verdict;
        };
        QCOMPARE(verdictWith([](Scenario&) {}), Briefing::Verdict::Ready);
        QCOMPARE(verdictWith([](Scenario& job) { job.buildings[0].height_source = HeightSource::Levels; }),
                 Briefing::Verdict::CheckFirst);
        QCOMPARE(verdictWith([](Scenario& job) { job.buildings[0].shape.height_m = 40; }),
                 Briefing::Verdict::DoNotFly);
        QCOMPARE(verdictWith([](Scenario& job) { job.errors.position_m = 15; }), Briefing::Verdict::DoNotFly);
        QCOMPARE(verdictWith([](Scenario& job) { job.flight.battery_wh = 2; }), Briefing::Verdict::DoNotFly);
        QCOMPARE(verdictWith([](Scenario& job) { job.origin.reset(); }), Briefing::Verdict::DoNotFly);
    }

    void thePapersPlanIsCalledNoMission() {
        saveResult(*runPlanner(traced(smallScenario())).result, scratch_.path("paper.h5"));
        CHECK_STATUS(cli({"export", scratch_.path("paper.h5"), "--content", "briefing", "-o",
                          scratch_.path("paper.pdf")}),
                     0);
        for (const char* part : {"no autopilot's mission", "ideal radio", "worst-served"})
            CHECK_CONTAINS(textOf("paper.pdf"), part);
        CHECK_CONTAINS(cli({"export", file_, "--content", "briefing", "-o", scratch_.path("day.png")}).err,
                       "saved as .pdf");
    }

    void oddNamesSpoilNoFile() {
        CHECK_STATUS(cli({"export", file_, "--content", "gantt", "-o", scratch_.path("gantt.svg")}), 0);
        QXmlStreamReader svg(QByteArray::fromStdString(readBytes(scratch_.path("gantt.svg"), 1 << 24)));
        while (!svg.atEnd()) svg.readNext();
        QVERIFY2(!svg.hasError(), qPrintable(svg.errorString()));
        CHECK_STATUS(cli({"export", file_, "-o", scratch_.path("plan.mat")}), 0);
        const Finished read = run(
            "/usr/bin/python3",
            {"-c", "import sys, scipy.io; print(ascii(scipy.io.loadmat(sys.argv[1])['ugv_names'][0][0][0]))",
             scratch_.path("plan.mat")});
        CHECK_CONTAINS(read.out + read.err, R"(\u4f20\u611f\u5668 \ufffd)");
    }

private:
    std::string textOf(const std::string& name) const {
        return QString::fromStdString(run("pdftotext", {"-layout", scratch_.path(name), "-"}).out)
            .simplified()
            .toStdString();
    }

    Scratch scratch_;
    std::string file_ = scratch_.path("job.h5");
    Result result_;
};

QTEST_GUILESS_MAIN(BriefingTest)
#include "briefing_test.moc"
