#include "ui/view_menu.h"

#include <QActionGroup>
#include <QMenu>
#include <QToolBar>
#include <QToolButton>

#include "ui/support/dialogs.h"
#include "ui/support/pictures.h"
#include "ui/tools/picking.h"
#include "ui/view/vehicle_layers.h"

namespace radiowing::ui {

namespace {

void zoomToSelection(Studio& studio) {
    const Document& document = studio.document;
    std::vector<Vec3> points;
    for (const ObjectId object : studio.state.selection()) {
        for (const std::vector<Vec3>& line : outlineOf(document.scenario(), object))
            points.insert(points.end(), line.begin(), line.end());
        if (object.kind == ObjectId::Kind::Uav && document.hasCurrentResult())
            std::ranges::copy(document.result()->plan.paths.row(object.index), std::back_inserter(points));
    }
    studio.view->zoomTo(points, 3 * symbolSizeM(document.scenario()));
}

void addCameraCommands(QMenu& menu, QToolBar& bar, Studio& studio) {
    SceneView* view = studio.view;
    const ViewState& state = studio.state;
    bar.addAction(addCommand(menu, "fromFront", "oblique", QObject::tr("From the &South"),
                             QObject::tr("Ctrl+1"), [view] { view->lookFromFront(); }));
    bar.addAction(addCommand(menu, "fromAbove", "top", QObject::tr("&Top-Down Map"), QObject::tr("Ctrl+2"),
                             [view] { view->lookDown(); }));
    addCommand(menu, "fromBack", nullptr, QObject::tr("From the &North"), QObject::tr("Ctrl+3"),
               [view] { view->lookFromBack(); });
    QAction* zoom = addCommand(menu, "zoomToSelection", nullptr, QObject::tr("&Zoom to Selection"),
                               QObject::tr("Ctrl+4"), [&studio] { zoomToSelection(studio); });
    const auto selectedVehicle = [&state] {
        const ObjectId::Kind kind = state.selected().kind;
        return kind == ObjectId::Kind::Uav || kind == ObjectId::Kind::Ugv ? state.selected() : ObjectId();
    };
    QAction* follow =
        addCommand(menu, "followVehicle", nullptr, QObject::tr("&Follow the Selected Vehicle"),
                   QObject::tr("Ctrl+5"), [view, selectedVehicle] {
                       view->follow(view->followed() == ObjectId() ? selectedVehicle() : ObjectId());
                   });
    follow->setCheckable(true);
    const auto enable = [view, zoom, follow, selectedVehicle, &state] {
        zoom->setEnabled(!state.selection().empty());
        follow->setChecked(view->followed() != ObjectId());
        follow->setEnabled(follow->isChecked() || selectedVehicle() != ObjectId());
    };
    QObject::connect(&state, &ViewState::inspectionChanged, follow, enable);
    QObject::connect(view, &SceneView::cameraMoved, follow, enable);
    enable();
}

}  // namespace

void fillViewMenu(QMenu& menu, QToolBar& bar, Studio& studio) {
    SceneView* view = studio.view;
    ViewState& state = studio.state;
    addCameraCommands(menu, bar, studio);
    menu.addSeparator();

    const auto addSwitch = [&](QMenu& parent, const char* name, const QString& text,
                               const QKeySequence& shortcut, bool Display::*field) {
        QAction* action = addCommand(parent, name, nullptr, text, shortcut, [] {});
        action->setCheckable(true);
        const auto follow = [action, &state, field] { action->setChecked(state.display().*field); };
        follow();
        QObject::connect(&state, &ViewState::sliceChanged, action, follow);
        QObject::connect(action, &QAction::toggled, view, [&state, field](bool on) {
            state.change([&](Display& display) { display.*field = on; });
        });
    };
    addSwitch(menu, "seeThrough", QObject::tr("S&ee Through Buildings and Trees"), Qt::Key_T,
              &Display::see_through);
    QMenu* layers = menu.addMenu(icon("layers"), QObject::tr("&Layers"));
    for (const LayerSwitch& layer : layerSwitches())
        addSwitch(*layers, layer.key, QCoreApplication::translate("Layers", layer.label), layer.shortcut,
                  layer.field);
    bar.addAction(layers->menuAction());
    static_cast<QToolButton*>(bar.widgetForAction(layers->menuAction()))
        ->setPopupMode(QToolButton::InstantPopup);

    QAction* dark = addCommand(menu, "darkTheme", nullptr, QObject::tr("&Dark Theme"), {}, [] {});
    dark->setCheckable(true);
    dark->setChecked(isDarkTheme());
    QObject::connect(dark, &QAction::toggled, view, applyTheme);

    QMenu* maps = menu.addMenu(QObject::tr("&Colour Map"));
    auto* group = new QActionGroup(maps);
    for (const auto& [name, map] : {std::pair("Viridis", ColourMap::Viridis),
                                    {"Magma", ColourMap::Magma},
                                    {"Cividis", ColourMap::Cividis}}) {
        QAction* action = addCommand(*maps, name, nullptr, name, {}, [&state, chosen = map] {
            state.change([chosen](Display& display) { display.colours = chosen; });
        });
        action->setCheckable(true);
        group->addAction(action)->setChecked(map == state.display().colours);
        QObject::connect(&state, &ViewState::sliceChanged, action, [action, &state, own = map] {
            if (own == state.display().colours) action->setChecked(true);
        });
    }
}

}  // namespace radiowing::ui
