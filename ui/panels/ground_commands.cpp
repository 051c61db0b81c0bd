#include "ui/panels/ground_commands.h"

#include <QGridLayout>
#include <QLabel>
#include <QMenu>
#include <QPushButton>

#include "core/scenario/ground.h"
#include "ui/support/dialogs.h"

namespace radiowing::ui {
namespace {

bool hasPaintedTrees(const Scenario& scenario) {
    return std::ranges::any_of(scenario.ground, [](const GroundPatch& patch) {
        return patch.cover == Cover::Trees && signedArea(patch.outline) != 0;
    });
}

void makeTreesReal(QWidget* window, Document& document) {
    attempt(window, [&] {
        document.edit(QObject::tr("make the painted trees real"),
                      [](Scenario& scenario) { plantPaintedTrees(scenario); });
    });
}

}  // namespace

void addGroundCommands(QMenu& menu, Document& document) {
    QWidget* window = menu.parentWidget();
    QAction* plant = addCommand(menu, "plantPaintedTrees", nullptr, QObject::tr("Make &Painted Trees Real"),
                                {}, [window, &document] { makeTreesReal(window, document); });
    QAction* flatten = addCommand(
        menu, "removeTerrain", nullptr, QObject::tr("Remove the &Terrain"), {}, [window, &document] {
            attempt(window, [&] {
                document.edit(QObject::tr("remove the terrain"),
                              [](Scenario& scenario) { moveOntoTerrain(scenario, {}); });
            });
        });
    QAction* clear = addCommand(menu, "removePicture", nullptr, QObject::tr("Remove the &Ground Picture"), {},
                                [&document] {
                                    document.edit(QObject::tr("remove the ground picture"),
                                                  [](Scenario& scenario) { scenario.picture.reset(); });
                                });
    QObject::connect(&document, &Document::scenarioChanged, &menu, [&document, plant, flatten, clear] {
        plant->setEnabled(hasPaintedTrees(document.scenario()));
        flatten->setEnabled(document.scenario().terrain.hasNodes());
        clear->setEnabled(document.scenario().picture.has_value());
    });
}

QWidget* makeTreeOffer(Document& document) {
    auto* offer = new QWidget;
    offer->setObjectName("treeOffer");
    auto* text =
        new QLabel(QObject::tr("The trees that are painted flat on the ground stop neither UAVs nor radio."));
    text->setWordWrap(true);
    auto* accept = new QPushButton(QObject::tr("Make Them Real, %1 m Tall").arg(kTreeHeightM));
    accept->setObjectName("acceptTreeOffer");
    auto* decline = new QPushButton(QObject::tr("Keep as Paint"));
    decline->setObjectName("declineTreeOffer");
    auto* layout = new QGridLayout(offer);
    layout->setContentsMargins(4, 4, 4, 4);
    layout->addWidget(text, 0, 0, 1, 2);
    layout->addWidget(accept, 1, 0);
    layout->addWidget(decline, 1, 1);

    QObject::connect(&document, &Document::opened, offer,
                     [&document, offer] { offer->setVisible(hasPaintedTrees(document.scenario())); });
    QObject::connect(&document, &Document::scenarioChanged, offer, [&document, offer] {
        if (!hasPaintedTrees(document.scenario())) offer->hide();
    });
    QObject::connect(accept, &QPushButton::clicked, offer,
                     [&document, offer] { makeTreesReal(offer, document); });
    QObject::connect(decline, &QPushButton::clicked, offer, &QWidget::hide);
    offer->hide();
    return offer;
}

}  // namespace radiowing::ui
