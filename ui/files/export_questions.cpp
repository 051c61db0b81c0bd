#include "ui/files/export_questions.h"

#include <QInputDialog>
#include <QMessageBox>
#include <QPushButton>

#include "core/plan/evaluation.h"
#include "ui/support/plain_message_box.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

/// Cancel is the default.
bool confirmRisk(QWidget& window, const QString& text, const QString& action) {
    PlainMessageBox box(QMessageBox::Warning, QObject::tr("Export"), text, QMessageBox::Cancel, &window);
    const QPushButton* go_on = box.addButton(action, QMessageBox::DestructiveRole);
    box.setDefaultButton(QMessageBox::Cancel);
    box.exec();
    return box.clickedButton() == go_on;
}

bool comesWithin(const Paths& paths, const Prism& obstacle, double distance_m) {
    for (int m = 0; m < paths.rows(); ++m) {
        for (int t = 0; t < paths.columns(); ++t) {
            const Vec3 before = paths(m, std::max(t - 1, 0));
            if (closestApproach(obstacle, before, paths(m, t), distance_m + 1).distance_m < distance_m)
                return true;
        }
    }
    return false;
}

}  // namespace

std::optional<Result> askAboutNewObstacles(QWidget& window, const Result& result, const Scenario& now) {
    Scenario scenario = result.problem->scenario;
    // On other ground every z means another height, so nothing of the new scenario fits the plan.
    if (scenario.terrain != now.terrain) {
        const QString text = QObject::tr(
            "This plan was made before the terrain changed, and is not safe to fly now.\n\nAn export would "
            "keep the ground and the obstacles that it was planned on.");
        return confirmRisk(window, text, QObject::tr("Export Anyway")) ? std::optional(result) : std::nullopt;
    }
    scenario.elevation_m = now.elevation_m;
    // The limits of another autopilot say nothing about this plan's.
    if (scenario.autopilot.kind == now.autopilot.kind) scenario.autopilot = now.autopilot;
    scenario.buildings = now.buildings;
    scenario.no_fly_zones = now.no_fly_zones;
    scenario.vegetation = now.vegetation;
    Result updated = result;
    updated.problem = result.problem->with(scenario, result.problem->map);

    const std::vector<Margin> violations = evaluate(*updated.problem, result.plan).violations;
    const auto breach = std::ranges::find(violations, Rule::Clearance, &Margin::rule);
    if (breach == violations.end()) return updated;
    const QString text =
        QObject::tr(
            "This plan was made before the latest edits, and is not safe to fly now.\n\n%1\n\nAn "
            "export would ignore each obstacle that is in the way, in its geofence too.")
            .arg(plainWords(describeViolation(scenario, *breach)));
    if (!confirmRisk(window, text, QObject::tr("Export Anyway"))) return std::nullopt;

    const auto isInTheWay = [&](const auto& obstacle) {
        return comesWithin(result.plan.paths, solidOf(obstacle),
                           scenario.flight.clearance_m - kRuleTolerance);
    };
    std::erase_if(scenario.buildings, isInTheWay);
    std::erase_if(scenario.no_fly_zones, isInTheWay);
    std::erase_if(scenario.vegetation, isInTheWay);
    updated.problem = result.problem->with(scenario, result.problem->map);
    return updated;
}

std::optional<DensePlanAnswer> askAboutDensePlan(QWidget& window, Autopilot usual) {
    QMessageBox box(
        QMessageBox::Question, QObject::tr("Export Missions"),
        QObject::tr("This plan has a waypoint in every slot. An autopilot slows down for close waypoints, "
                    "so it would fall far behind and lose much of the rate.\n\nPlan a mission that keeps "
                    "time? That applies the autopilot's preset, and lengthens a mission that is too short "
                    "for it. Both can be undone."),
        QMessageBox::Cancel, &window);
    QPushButton* ardupilot = box.addButton(QObject::tr("Plan for ArduCopter"), QMessageBox::AcceptRole);
    QPushButton* px4 = box.addButton(QObject::tr("Plan for PX4"), QMessageBox::AcceptRole);
    const QPushButton* anyway = box.addButton(QObject::tr("Export Anyway…"), QMessageBox::DestructiveRole);
    box.setDefaultButton(usual == Autopilot::Px4 ? px4 : ardupilot);
    box.exec();
    if (box.clickedButton() == ardupilot) return DensePlanAnswer{Autopilot::ArduPilot, true};
    if (box.clickedButton() == px4) return DensePlanAnswer{Autopilot::Px4, true};
    if (box.clickedButton() != anyway) return std::nullopt;

    bool is_chosen = false;
    const QString name =
        QInputDialog::getItem(&window, QObject::tr("Export Missions"), QObject::tr("Autopilot"),
                              {"PX4", "ArduPilot"}, static_cast<int>(usual), false, &is_chosen);
    if (!is_chosen) return std::nullopt;
    return DensePlanAnswer{name == "PX4" ? Autopilot::Px4 : Autopilot::ArduPilot, false};
}

const ExportFormat* askForGroundStation(QWidget& window) {
    QMessageBox box(QMessageBox::Question, QObject::tr("Export Missions"),
                    QObject::tr("Which ground station do you fly with?"), QMessageBox::Cancel, &window);
    QPushButton* qgroundcontrol = box.addButton("QGroundControl", QMessageBox::AcceptRole);
    const QPushButton* mission_planner = box.addButton("Mission Planner", QMessageBox::AcceptRole);
    box.setDefaultButton(qgroundcontrol);
    box.exec();
    if (box.clickedButton() != qgroundcontrol && box.clickedButton() != mission_planner) return nullptr;
    return &findExportFormat(box.clickedButton() == qgroundcontrol ? "missions.plan" : "missions.waypoints",
                             "missions");
}

bool askForRate(QWidget& window, const ExportFormat& format, ExportOptions& options) {
    if (format.usual_rate_hz == 0) return true;
    bool is_chosen = false;
    options.rate_hz = QInputDialog::getDouble(&window, translated(format.title), QObject::tr("Rows a second"),
                                              format.usual_rate_hz, 0.1, 1000, 1, &is_chosen);
    return is_chosen;
}

bool askToReplace(QWidget& window, const std::vector<std::filesystem::path>& files) {
    QStringList existing;
    for (const std::filesystem::path& file : files) {
        if (std::error_code error; std::filesystem::exists(file, error))
            existing << fromPath(file.filename());
    }
    return existing.isEmpty() ||
           confirmRisk(window, QObject::tr("The export would replace these:\n\n%1").arg(existing.join('\n')),
                       QObject::tr("Replace"));
}

}  // namespace radiowing::ui
