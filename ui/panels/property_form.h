#pragma once

#include <QWidget>

#include "ui/document/view_state.h"
#include "ui/support/user_units.h"

class QFormLayout;
class QLabel;

namespace radiowing::ui {

/// The exact numbers of what is selected, or of the site. Several objects of one kind show those of the last,
/// and a change goes to all of them. Each editor's object name is its field's.
class PropertyForm : public QWidget {
    Q_OBJECT
public:
    PropertyForm(Document& document, ViewState& state);

    const std::vector<ObjectId>& objects() const { return objects_; }
    /// From the scenario, which must still have the object.
    void showValues();

private:
    /// Finds a number in a scenario; null where there is none just now.
    using Field = std::function<double*(Scenario&)>;

    void addSeveral();
    void addSite();
    void addUgv();
    void addRoute();
    void addDrive();
    void addData();
    void addPower();
    void addAntenna();
    void addUav();
    void addSolid();
    void addName();
    void addPoints();
    /// The latitude and longitude of a point. The row is hidden while there is no point, or no place on
    /// Earth.
    void addPlace(const QString& name, const QString& label,
                  const std::function<std::optional<Vec2>(Scenario&)>& get,
                  const std::function<void(Scenario&, Vec2)>& set);
    /// A row that cannot be edited, and is hidden while its text is empty.
    void addFact(const QString& name, const QString& label,
                 const std::function<QString(const Scenario&)>& text);
    QWidget* numberEditor(const QString& name, const QString& tip, const Field& field,
                          const FieldUnits& units = {"m"}, const std::function<void(Scenario&)>& also = {});
    /// A tick box that gives an optional part of the scenario a value, or takes it away.
    QWidget* presenceBox(const QString& name, const QString& text, const std::function<bool(Scenario&)>& has,
                         const std::function<void(Scenario&, bool)>& set);
    void apply(const std::function<void(Scenario&)>& change);

    Document& document_;
    ViewState& state_;
    std::vector<ObjectId> objects_;
    /// The one whose values are shown.
    ObjectId object_;
    QFormLayout* form_;
    QLabel* error_;
    /// Each refreshes one editor. They get a copy of the scenario, since a Field needs one that is not const.
    std::vector<std::function<void(Scenario&)>> updates_;
};

}  // namespace radiowing::ui
