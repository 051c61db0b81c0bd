#include "ui/tools/selection_commands.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QMimeData>

#include "core/base/error.h"
#include "core/io/scenario_json.h"
#include "ui/tools/edits.h"
#include "ui/tools/picking.h"

namespace radiowing::ui {
namespace {

/// A scenario's JSON.
constexpr const char* kCopiedObjectsType = "application/x-radiowing-objects";

bool canBecomeZone(ObjectId object) {
    return object.kind == Kind::Building || object.kind == Kind::Vegetation;
}

}  // namespace

QString SelectionCommands::title() const {
    const std::vector<ObjectId>& selection = bench_.state.selection();
    return selection.size() == 1 ? nameOf(bench_.document.scenario(), selection.front())
                                 : tr("%1 objects").arg(selection.size());
}

void SelectionCommands::remove() const {
    const std::vector<ObjectId> objects = bench_.state.selection();
    const int part = bench_.state.selectedPart();
    bool remains = false;
    bench_.document.edit((part < 0 ? tr("delete %1") : tr("delete a point of %1")).arg(title()),
                         [&](Scenario& scenario) {
                             if (part < 0) return removeObjects(scenario, objects);
                             remains = removePart(scenario, objects.front(), part);
                         });
    bench_.state.select(remains ? objects.front() : ObjectId());
}

void SelectionCommands::copy() const {
    auto* data = new QMimeData;
    data->setData(kCopiedObjectsType, QByteArray::fromStdString(scenarioToJson(copyOfObjects(
                                          bench_.document.scenario(), bench_.state.selection()))));
    QGuiApplication::clipboard()->setMimeData(data);
}

bool SelectionCommands::canPaste() {
    const QMimeData* data = QGuiApplication::clipboard()->mimeData();
    return data != nullptr && data->hasFormat(kCopiedObjectsType);
}

void SelectionCommands::paste(Vec2 place) const {
    if (!canPaste()) throw InputError(tr("no object has been copied").toStdString());
    const Scenario copy =
        parseScenario(QGuiApplication::clipboard()->mimeData()->data(kCopiedObjectsType).toStdString());
    Box extent;
    for (const ObjectId object : allObjects(copy)) {
        for (const std::vector<Vec3>& line : outlineOf(copy, object)) {
            for (const Vec3 point : line) extent.include(point);
        }
    }
    addCopy(tr("paste"), copy, extent.empty() ? Vec2() : toCentimetre(place - extent.centre().xy()));
}

void SelectionCommands::duplicate() const {
    const Scenario& scenario = bench_.document.scenario();
    // To the south-east, and far enough for a UAV to keep its separation from the one that it copies.
    constexpr double kLeastAsideM = 10;
    const double aside_m = std::max(scenario.flight.min_separation_m, kLeastAsideM);
    addCopy(tr("duplicate %1").arg(title()), copyOfObjects(scenario, bench_.state.selection()),
            {aside_m, -aside_m});
}

void SelectionCommands::addCopy(const QString& description, const Scenario& copy, Vec2 by_m) const {
    std::vector<ObjectId> added;
    bench_.document.edit(description,
                         [&](Scenario& scenario) { added = pasteObjects(scenario, copy, by_m); });
    bench_.state.selectAll(added);
}

bool SelectionCommands::canBecomeZones() const {
    return std::ranges::any_of(bench_.state.selection(), canBecomeZone);
}

void SelectionCommands::makeZones() const {
    std::vector<ObjectId> zones;
    bench_.document.edit(tr("make %1 a no-fly zone").arg(title()), [&](Scenario& scenario) {
        for (const ObjectId object : bench_.state.selection()) {
            if (canBecomeZone(object))
                zones.push_back(
                    addZoneOver(scenario, shapeOf(scenario, object).footprint, nameIn(scenario, object)));
        }
    });
    bench_.state.selectAll(zones);
}

const GroundPatch* SelectionCommands::patchAt(Vec2 place) const {
    const GroundPatch* smallest = nullptr;
    for (const GroundPatch& patch : bench_.document.scenario().ground) {
        if (patch.outline.size() >= 3 && covers(Prism{.footprint = patch.outline}, place) &&
            (smallest == nullptr ||
             std::abs(signedArea(patch.outline)) < std::abs(signedArea(smallest->outline))))
            smallest = &patch;
    }
    return smallest;
}

void SelectionCommands::makeZoneOver(const GroundPatch& patch) const {
    ObjectId zone;
    bench_.document.edit(tr("add a no-fly zone"),
                         [&](Scenario& scenario) { zone = addZoneOver(scenario, patch.outline, {}); });
    bench_.state.select(zone);
}

}  // namespace radiowing::ui
