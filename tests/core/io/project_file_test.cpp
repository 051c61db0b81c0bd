#include "core/io/project_file.h"

#include <hdf5.h>

#include "core/io/result_file.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

class ProjectFileTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        const std::shared_ptr<const Problem> problem = traced(smallScenario());
        project_.scenario = problem->scenario;
        project_.scenario.name = "Edited since";
        for (const int number : {2, 5}) {
            const auto recording = std::make_shared<Recording>(Gauge());
            const PlanOptions options{
                .algorithm = number == 2 ? "pso" : "joint",
                .on_progress = [&](const Progress& progress) { recording->add(progress); }};
            project_.runs.push_back(
                {.number = number, .result = *runPlanner(problem, options).result, .recording = recording});
        }
        project_.runs[0].name = "Première";
        project_.runs[0].was_stopped = true;
        noteWarning(project_.runs[0].result.notices, "raise ⟦flight.battery_wh⟧");
        project_.run_in_view = 5;
        project_.view = R"({"slot":3})";
    }

    void allOfItComesBack() {
        const Project read = loadProject(saved(project_));
        QVERIFY(read.scenario == project_.scenario && read.view == project_.view && read.run_in_view == 5 &&
                !read.mapped);
        QCOMPARE(countOf(read.runs), 2);
        for (int i = 0; i < 2; ++i) {
            const StoredRun& run = read.runs[i];
            const StoredRun& own = project_.runs[i];
            QVERIFY(run.number == own.number && run.name == own.name && run.was_stopped == own.was_stopped);
            QVERIFY(run.result.plan == own.result.plan && run.result.notices == own.result.notices);
            const RecordedSearch search = run.recording->search();
            const RecordedSearch own_search = own.recording->search();
            QVERIFY(search.iterations == own_search.iterations &&
                    search.history.size() == own_search.history.size());
            QCOMPARE(search.frames.size(), own_search.frames.size());
            for (int f = 0; f < countOf(search.frames); ++f) {
                const Frame& frame = *search.frames[f];
                const Frame& own_frame = *own_search.frames[f];
                QVERIFY(frame.phase == own_frame.phase && frame.leader == own_frame.leader &&
                        frame.warm_start == own_frame.warm_start);
                QVERIFY(std::ranges::equal(
                    frame.particles, own_frame.particles, [](const Particle& a, const Particle& b) {
                        return a.paths == b.paths && a.fitness.total == b.fitness.total;
                    }));
            }
        }
        // The maps are written once and read once.
        QVERIFY(read.runs[0].result.problem->map.fields == read.runs[1].result.problem->map.fields);
    }

    void itServesAsAResultAndAsAScenario() {
        const std::string file = saved(project_);
        QVERIFY(loadPlannedFile(file).result->plan == project_.runs[1].result.plan);
        QCOMPARE(loadAnyScenario(file).name, "Edited since");
        CHECK_REFUSED(loadResultFile(saved({.scenario = project_.scenario})), "no run in view");
    }

    void aResultIsAProjectOfOneRun() {
        saveResult(project_.runs[0].result, scratch_.path("result.h5"));
        QVERIFY(!isProjectFile(scratch_.path("result.h5")) && isProjectFile(saved(project_)));
        QVERIFY(loadProject(scratch_.path("result.h5")).runs.at(0).result.plan ==
                project_.runs[0].result.plan);
    }

    void damageIsNamed() {
        for (const auto& [removed, words] :
             {std::pair("/runs/2/plan/schedule", "run 2: /runs/2/plan/schedule is missing"),
              {"/runs/2/search/fitness", "/search/fitness has too few rows"},
              {"/runs/2/search/own_bests_m", "/search/own_bests_m has too few rows"},
              {"/runs/5", "run 5"},
              {"/run_numbers", "the run in view is not among"}}) {
            const std::string file = saved(project_);
            const hid_t opened = H5Fopen(file.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
            H5Ldelete(opened, removed, H5P_DEFAULT);
            H5Fclose(opened);
            CHECK_REFUSED(loadProject(file), words);
        }
    }

    void anImpossiblePositionNamesItsDataset() {
        for (const std::string name : {"/search/paths_m", "/search/own_bests_m", "/search/velocities_m"}) {
            const std::string file = saved(project_);
            const hid_t opened = H5Fopen(file.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
            const hid_t dataset = H5Dopen2(opened, ("/runs/2" + name).c_str(), H5P_DEFAULT);
            const hid_t space = H5Dget_space(dataset);
            const std::vector<double> values(H5Sget_simple_extent_npoints(space), std::nan(""));
            H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
            H5Sclose(space);
            H5Dclose(dataset);
            H5Fclose(opened);
            CHECK_REFUSED(loadProject(file), name + " holds the impossible value");
        }
    }

    void aNewerVersionIsRefused() {
        const std::string file = saved(project_);
        const hid_t opened = H5Fopen(file.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
        const hid_t version = H5Aopen(opened, "version", H5P_DEFAULT);
        const int newer = 2;
        H5Awrite(version, H5T_NATIVE_INT, &newer);
        H5Aclose(version);
        H5Fclose(opened);
        CHECK_REFUSED(loadProject(file), "use a newer Radiowing");
        CHECK_REFUSED(loadResultFile(file), "use a newer Radiowing");
    }

private:
    std::string saved(const Project& project) {
        saveProject(project, scratch_.path("job.radiowing"));
        return scratch_.path("job.radiowing");
    }

    Scratch scratch_;
    Project project_;
};

QTEST_APPLESS_MAIN(ProjectFileTest)
#include "project_file_test.moc"
