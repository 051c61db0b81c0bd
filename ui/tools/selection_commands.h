#pragma once

#include <QCoreApplication>

#include "ui/tools/tool.h"

namespace radiowing::ui {

/// What can be done with the selected objects. Each command is one edit, and throws InputError if that is
/// refused.
class SelectionCommands {
    Q_DECLARE_TR_FUNCTIONS(SelectionCommands)

public:
    explicit SelectionCommands(const Workbench& bench) : bench_(bench) {}

    /// A single object loses only its selected point, if it has one.
    void remove() const;
    /// To the clipboard, from which another window can take them too.
    void copy() const;
    static bool canPaste();
    /// With their middle at this place.
    void paste(Vec2 place) const;
    void duplicate() const;
    bool canBecomeZones() const;
    /// A no-fly zone over each selected building and wood.
    void makeZones() const;

    /// The smallest patch of ground there, such as a car park or a pond; null if there is none.
    const GroundPatch* patchAt(Vec2 place) const;
    void makeZoneOver(const GroundPatch& patch) const;

    /// The one object's name, or else how many there are.
    QString title() const;

private:
    void addCopy(const QString& description, const Scenario& copy, Vec2 by_m) const;

    Workbench bench_;
};

}  // namespace radiowing::ui
