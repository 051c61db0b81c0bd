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

    const auto addSwitch = [&](const char* name, const QString& text, const QKeySequence& shortcut,
                               bool Display::*field) {
        QAction* action = addCommand(menu, name, nullptr, text, shortcut, [] {});
        action->setCheckable(true);
        const auto follow = [action, &state, field] { action->setChecked(state.display().*field); };
        follow();
        QObject::connect(&state, &ViewState::sliceChanged, action, follow);
        QObject::connect(action, &QAction::toggled, view, [&state, field](bool on) {
            state.change([&](Display& display) { display.*field = on; });
        });
    };
    addSwitch("seeThrough", QObject::tr("&See Through Buildings and Trees"), Qt::Key_T,
              &Display::see_through);
    addSwitch("labels", QObject::tr("Building &Names"), Qt::Key_N, &Display::labels);
    addSwitch("flights", QObject::tr("F&lights"), Qt::Key_L, &Display::flights);
    addSwitch("survey", QObject::tr("&Measured Points"), Qt::Key_M, &Display::survey);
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
