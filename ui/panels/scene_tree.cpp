#include "ui/panels/scene_tree.h"

#include <QPushButton>
#include <QTreeWidget>
#include <numeric>

#include "core/base/quantity.h"
#include "core/scenario/route.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

using Kind = ObjectId::Kind;

struct Group {
    const char* title;
    Kind kind;
    bool holds_sensors = false;
};

constexpr std::array kGroups{
    Group{QT_TR_NOOP("Robots, or UGVs (%1)"), Kind::Ugv}, Group{QT_TR_NOOP("Sensors (%1)"), Kind::Ugv, true},
    Group{QT_TR_NOOP("Drones, or UAVs (%1)"), Kind::Uav}, Group{QT_TR_NOOP("No-fly zones (%1)"), Kind::Zone},
    Group{QT_TR_NOOP("Buildings (%1)"), Kind::Building},  Group{QT_TR_NOOP("Trees (%1)"), Kind::Vegetation}};

/// An item holds its object's index in this role.
constexpr int kIndexRole = Qt::UserRole;

std::vector<int> membersOf(const Group& group, const Scenario& scenario) {
    std::vector<int> members(countObjects(scenario, group.kind));
    std::iota(members.begin(), members.end(), 0);
    if (group.kind == Kind::Ugv)
        std::erase_if(members, [&](int n) { return scenario.ugvs[n].isSensor() != group.holds_sensors; });
    return members;
}

void listObjects(QTreeWidget& tree, const Scenario& scenario) {
    const QSignalBlocker quiet(tree);
    for (int row = 0; row < countOf(kGroups); ++row) {
        const Kind kind = kGroups[row].kind;
        const std::vector<int> members = membersOf(kGroups[row], scenario);
        QTreeWidgetItem* group = tree.topLevelItem(row);
        group->setText(0, QObject::tr(kGroups[row].title).arg(members.size()));
        while (group->childCount() > countOf(members)) delete group->child(group->childCount() - 1);
        for (int i = 0; i < countOf(members); ++i) {
            const int index = members[i];
            QTreeWidgetItem* item = i < group->childCount() ? group->child(i) : new QTreeWidgetItem(group);
            item->setText(0, nameOf(scenario, {kind, index}).simplified());
            item->setData(0, kIndexRole, index);
            if (kind == Kind::Ugv || kind == Kind::Uav)
                item->setData(0, Qt::DecorationRole,
                              legibleOn(tree.palette().base().color(),
                                        kind == Kind::Ugv ? ugvColour(index) : uavColour(index)));
        }
    }
}

std::vector<ObjectId> selectionOf(const QTreeWidget& tree) {
    std::vector<ObjectId> objects;
    for (const QTreeWidgetItem* item : tree.selectedItems())
        objects.push_back(
            {kGroups[tree.indexOfTopLevelItem(item->parent())].kind, item->data(0, kIndexRole).toInt()});
    return objects;
}

void showSelection(QTreeWidget& tree, const ViewState& state) {
    if (selectionOf(tree) == state.selection()) return;
    const QSignalBlocker quiet(tree);
    tree.setCurrentItem(nullptr);
    QItemSelection rows;
    for (int row = 0; row < countOf(kGroups); ++row) {
        const QTreeWidgetItem* group = tree.topLevelItem(row);
        for (int i = 0; i < group->childCount(); ++i) {
            const ObjectId object{kGroups[row].kind, group->child(i)->data(0, kIndexRole).toInt()};
            if (!state.isSelected(object)) continue;
            if (object == state.selected()) tree.setCurrentItem(group->child(i));
            rows.append(QItemSelectionRange(tree.indexFromItem(group->child(i))));
        }
    }
    tree.selectionModel()->select(rows, QItemSelectionModel::ClearAndSelect);
}

}  // namespace

QWidget* makeSceneTree(const Document& document, ViewState& state) {
    auto* tree = new QTreeWidget;
    tree->setObjectName("sceneTree");
    tree->setHeaderHidden(true);
    tree->setSelectionMode(QAbstractItemView::ExtendedSelection);
    tree->setFrameShape(QFrame::NoFrame);
    tree->setUniformRowHeights(true);
    tree->setIconSize({10, 10});
    for (const Group& listed : kGroups) {
        auto* group = new QTreeWidgetItem(tree);
        group->setFlags(Qt::ItemIsEnabled);
        group->setExpanded(listed.kind != Kind::Building && listed.kind != Kind::Vegetation);
    }
    const auto list = [&document, &state, tree] {
        listObjects(*tree, document.scenario());
        showSelection(*tree, state);
    };
    QObject::connect(&document, &Document::scenarioChanged, tree, list);
    whenThemeChanges(*tree, list);
    QObject::connect(&state, &ViewState::inspectionChanged, tree,
                     [&state, tree] { showSelection(*tree, state); });
    QObject::connect(tree, &QTreeWidget::itemSelectionChanged, &state,
                     [&state, tree] { state.selectAll(selectionOf(*tree)); });
    return tree;
}

QWidget* makeFitOffer(Document& document) {
    auto* button = new QPushButton;
    button->setObjectName("fitOffer");
    QObject::connect(&document, &Document::scenarioChanged, button, [&document, button] {
        button->setVisible(std::ranges::any_of(document.findings(), &Finding::is_mended_by_fitting));
        if (button->isHidden()) return;
        Scenario fitted = document.scenario();
        fitSlotsToRoutes(fitted);
        button->setText(
            QObject::tr("Fit the mission to its routes: %1").arg(toQt(clockText(planDurationS(fitted)))));
    });
    QObject::connect(button, &QPushButton::clicked, &document, &Document::fitSlots);
    button->hide();
    return button;
}

}  // namespace radiowing::ui
