#pragma once

// The window's words for the terms in the core's messages: labels, where the command line has keys and flags.

#include <QString>

#include "core/base/notice.h"
#include "core/plan/rules.h"
#include "core/scenario/parameters.h"
#include "core/solve/run/progress.h"

namespace radiowing::ui {

QString sectionTitle(std::string_view section);

/// With the unit of its field, as in "Max power (dBm)".
QString labelWithUnit(const Parameter& parameter);
/// A label of the parameter, with the unit that files and studies have.
QString withUnitOf(const Parameter& parameter, const QString& label);
/// With its section too, where the label alone would not tell what it is about.
QString fullLabel(const Parameter& parameter);

QString ruleName(Rule rule);
/// Whether the mission is as short as the paper's. Others go by the clock.
bool isCountedInSlots(const Scenario& scenario);
/// "slot 3", or "2:05".
QString momentText(const Scenario& scenario, double slot);
/// For Result::algorithm, which may also be the name of a planner from elsewhere.
QString plannerTitle(std::string_view algorithm);
QString describePhase(Phase phase, int round);

/// A message of the core's, in the window's words.
QString plainWords(const Message& message);
QString withCapital(QString words);
/// With a capital and a full stop.
QString asSentence(QString words);
/// As plainWords(), for a notice, which begins with its kind unless it is a fact.
QString plainSentence(const Notice& notice);
/// The same for the reason why an edit was refused. This also replaces the keys of an object's fields, such
/// as height_m. plainWords() keeps those, since a message about a file needs them.
QString plainRefusal(const Message& message);

}  // namespace radiowing::ui
