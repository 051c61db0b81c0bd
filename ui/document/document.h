#pragma once

#include <QStringList>
#include <QUndoStack>

#include "core/plan/evaluation.h"
#include "core/plan/result.h"
#include "core/radio/field_cache.h"
#include "core/scenario/validation.h"
#include "ui/document/job.h"

namespace radiowing::ui {

inline const char* const kBundledCampus = ":/scenes/campus.json";

/// The open scenario with its undo history, its radio maps and its plan.
class Document : public QObject {
    Q_OBJECT

public:
    explicit Document(QObject* parent = nullptr);

    /// A scenario, a result, a map file or map data to import. Throws InputError and changes nothing then.
    void open(const QString& path);
    void saveScenario(const QString& path);
    void saveResult(const QString& path);

    const Scenario& scenario() const { return *scenario_; }
    /// Where the scenario can be saved without asking; may be empty.
    const QString& scenarioPath() const { return scenario_path_; }
    const std::vector<Finding>& findings() const { return findings_; }

    /// An undoable edit. Throws InputError, and changes nothing, if the scenario would be malformed.
    void edit(const QString& description, const std::function<void(Scenario&)>& change);
    QUndoStack& undoStack() { return undo_stack_; }

    /// The scenario with its maps; null until they are traced.
    const std::shared_ptr<const Problem>& problem() const { return problem_; }
    bool isTracing() const { return tracing_.isRunning(); }
    /// Starts tracing unless the maps exist or are on their way.
    void trace();
    void stopTracing();

    /// The latest plan, which an edit may have left out of date.
    const std::optional<Result>& result() const { return result_; }
    const Evaluation& evaluation() const { return evaluation_; }
    bool hasCurrentResult() const { return result_ && result_->problem->scenario == *scenario_; }
    void setResult(std::optional<Result> result);

    bool hasUnsavedScenario() const { return !undo_stack_.isClean(); }
    bool hasUnsavedResult() const { return result_ && !result_saved_; }

signals:
    /// Another file; scenarioChanged has been sent.
    void opened(const QStringList& import_report);
    void scenarioChanged();
    /// The maps came or went, or tracing started or ended.
    void problemChanged();
    void traceProgress(int done, int total);
    void traceFailed(const QString& message);
    void resultChanged();
    void saved();

private:
    class Edit;
    void adopt(std::shared_ptr<const Scenario> scenario);

    std::shared_ptr<const Scenario> scenario_ = std::make_shared<const Scenario>();
    QString scenario_path_;
    std::vector<Finding> findings_;
    std::shared_ptr<const Problem> problem_;
    std::optional<Result> result_;
    Evaluation evaluation_;
    bool result_saved_ = true;
    QUndoStack undo_stack_;
    FieldCache cache_{CacheLimits::forUser()};
    Job tracing_;
};

}  // namespace radiowing::ui
