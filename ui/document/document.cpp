#include "ui/document/document.h"

#include <utility>

#include "core/io/hdf5_file.h"
#include "core/io/result_file.h"
#include "core/io/scenario_json.h"
#include "core/io/site_import.h"
#include "core/radio/materials.h"
#include "core/radio/tracer.h"
#include "core/scenario/fleet.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

struct Loaded {
    Scenario scenario;
    ResultFile file{};
    QStringList import_report{};
    bool can_save_back = false;
};

Loaded load(const QString& path) {
    if (QFile bundled(path); path.startsWith(":/") && bundled.open(QIODevice::ReadOnly))
        return {parseScenario(bundled.readAll().toStdString())};
    if (isHdf5File(toPath(path))) {
        ResultFile file = loadResultFile(toPath(path));
        return {file.problem->scenario, file};
    }
    if (!isSiteFile(toPath(path))) return {.scenario = loadScenario(toPath(path)), .can_save_back = true};

    ImportedSite site = importSite(toPath(path));
    // The paper's fleet, so that the site can be planned at once.
    placeFleet(site.scenario, 2, 4, 1);
    Loaded loaded{std::move(site.scenario)};
    for (const std::string& line : site.report) loaded.import_report << toQt(line);
    return loaded;
}

}  // namespace

/// Every edit is the same command: one scenario for another.
class Document::Edit : public QUndoCommand {
public:
    Edit(Document& document, const QString& description, Scenario after)
        : QUndoCommand(description),
          document_(document),
          before_(document.scenario_),
          after_(std::make_shared<const Scenario>(std::move(after))) {}

    void redo() override { document_.adopt(after_); }
    void undo() override { document_.adopt(before_); }

private:
    Document& document_;
    std::shared_ptr<const Scenario> before_;
    std::shared_ptr<const Scenario> after_;
};

Document::Document(QObject* parent) : QObject(parent) {
    connect(&tracing_, &Job::failed, this, &Document::traceFailed);
    connect(&tracing_, &Job::failed, this, &Document::problemChanged);
}

void Document::open(const QString& path) {
    Loaded loaded = load(path);
    scenario_path_ = loaded.can_save_back ? path : QString();
    undo_stack_.clear();
    setResult(std::nullopt);
    problem_ = loaded.file.problem;
    adopt(std::make_shared<const Scenario>(std::move(loaded.scenario)));
    setResult(std::move(loaded.file.result));
    result_saved_ = true;
    emit opened(loaded.import_report);
}

void Document::saveScenario(const QString& path) {
    radiowing::saveScenario(*scenario_, toPath(path));
    scenario_path_ = path;
    undo_stack_.setClean();
    emit saved();
}

void Document::saveResult(const QString& path) {
    radiowing::saveResult(*result_, toPath(path));
    result_saved_ = true;
    emit saved();
}

void Document::edit(const QString& description, const std::function<void(Scenario&)>& change) {
    Scenario after = *scenario_;
    change(after);
    if (after == *scenario_) return;
    requireWellFormed(after);
    undo_stack_.push(new Edit(*this, description, std::move(after)));
}

void Document::adopt(std::shared_ptr<const Scenario> scenario) {
    scenario_ = std::move(scenario);
    findings_ = inspectMission(*scenario_);
    for (const std::string& notice : materialNotices(*scenario_)) findings_.push_back({false, notice});
    tracing_.cancel();
    // A result's maps may come from another tool; undoing back to its scenario must bring them back.
    const std::shared_ptr<const Problem> before = std::exchange(problem_, nullptr);
    for (const auto& known : {result_ ? result_->problem : nullptr, before}) {
        if (!problem_ && known && haveSameRadioMap(known->scenario, *scenario_))
            problem_ = std::make_shared<const Problem>(*scenario_, known->map);
    }
    emit scenarioChanged();
    trace();
}

void Document::trace() {
    if (!problem_ && !isTracing() && !scenario_->ugvs.empty()) {
        tracing_.start([this, scenario = scenario_](const std::stop_token& stop, const Job::Post& post) {
            std::optional<RadioMap> map = traceRadioMap(
                *scenario, {.stop = stop, .cache = &cache_, .on_progress = [&](int done, int total) {
                                post([this, done, total] { emit traceProgress(done, total); });
                            }});
            return [this,
                    problem = map ? std::make_shared<const Problem>(*scenario, std::move(*map)) : nullptr] {
                problem_ = problem;
                emit problemChanged();
            };
        });
    }
    emit problemChanged();
}

void Document::stopTracing() {
    tracing_.cancel();
    emit problemChanged();
}

void Document::setResult(std::optional<Result> result) {
    result_ = std::move(result);
    evaluation_ = result_ ? evaluate(*result_->problem, result_->plan) : Evaluation();
    result_saved_ = false;
    emit resultChanged();
}

}  // namespace radiowing::ui
