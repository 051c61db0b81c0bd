#pragma once

// The editors of the Parameters panel that stand for no single parameter. Each follows the document, and
// changes it through `edit`, which shows a refusal.

#include "ui/document/document.h"

class QWidget;

namespace radiowing::ui {

using FormEdit =
    std::function<void(const QString& description, const std::function<void(Scenario&)>& change)>;

/// In minutes and seconds.
QWidget* makeDurationEditor(const Document& document, const FormEdit& edit);
/// A row for each UGV, with its speed and its data.
QWidget* makeRobotTable(const Document& document, const FormEdit& edit);
QWidget* makeAircraftChoice(const Document& document, const FormEdit& edit);
QWidget* makeDroneCount(const Document& document, const FormEdit& edit);
QWidget* makeRadioChoice(const Document& document, const FormEdit& edit);

}  // namespace radiowing::ui
