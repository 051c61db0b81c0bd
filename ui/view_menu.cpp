#include "ui/view_menu.h"

#include <QActionGroup>
#include <QMenu>
#include <QToolBar>

#include "ui/support/dialogs.h"

namespace radiowing::ui {

void fillViewMenu(QMenu& menu, QToolBar& bar, Studio& studio) {
    SceneView* view = studio.view;
    ViewState& state = studio.state;
    bar.addAction(addCommand(menu, "fromFront", "oblique", QObject::tr("From the &Front"),
                             QObject::tr("Ctrl+1"), [view] { view->lookFromFront(); }));
    bar.addAction(addCommand(menu, "fromAbove", "top", QObject::tr("&Top-Down Map"), QObject::tr("Ctrl+2"),
                             [view] { view->lookDown(); }));
    addCommand(menu, "fromBack", nullptr, QObject::tr("From the &Back"), QObject::tr("Ctrl+3"),
               [view] { view->lookFromBack(); });
    menu.addSeparator();

    const auto addSwitch = [&](const char* name, const QString& text, const QKeySequence& shortcut, bool on,
                               const std::function<void(bool)>& set) {
        QAction* action = addCommand(menu, name, nullptr, text, shortcut, [] {});
        action->setCheckable(true);
        action->setChecked(on);
        QObject::connect(action, &QAction::toggled, view, set);
    };
    addSwitch("seeThrough", QObject::tr("&See Through Buildings and Trees"), Qt::Key_T,
              state.display().see_through,
              [&state](bool on) { state.change([on](Display& display) { display.see_through = on; }); });
    addSwitch("labels", QObject::tr("Building &Names"), Qt::Key_N, state.display().labels,
              [&state](bool on) { state.change([on](Display& display) { display.labels = on; }); });
    addSwitch("flights", QObject::tr("F&lights"), Qt::Key_L, state.display().flights,
              [&state](bool on) { state.change([on](Display& display) { display.flights = on; }); });
    addSwitch("survey", QObject::tr("&Measured Points"), Qt::Key_M, state.display().survey,
              [&state](bool on) { state.change([on](Display& display) { display.survey = on; }); });
    addSwitch("darkTheme", QObject::tr("&Dark Theme"), {}, isDarkTheme(), applyTheme);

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
    }
}

}  // namespace radiowing::ui
