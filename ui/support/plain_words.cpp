#include "ui/support/plain_words.h"

#include <QHash>
#include <QRegularExpression>

#include "core/base/quantity.h"
#include "core/io/import_option_table.h"
#include "core/scenario/route.h"
#include "core/solve/planner.h"
#include "ui/support/text.h"
#include "ui/support/user_units.h"

namespace radiowing::ui {
namespace {

using Words = QHash<QString, QString>;

/// For the command line's terms that stand for no field of a form.
const Words& otherTerms() {
    static const Words words{{"--array-cell", QObject::tr("the command line's cell size")},
                             {"--array-corner", QObject::tr("corner")},
                             {"--as", QObject::tr("importing it as a")},
                             {"--autopilot", QObject::tr("the choice of autopilot")},
                             {"--crop", QObject::tr("a crop in metres")},
                             {"--fleet", QObject::tr("UAVs and UGVs to add")},
                             {"--drive ardurover", QObject::tr("“Drives like a rover” in its properties")},
                             {"--match", QObject::tr("the match")},
                             {"--refresh", QObject::tr("“Ask again”")},
                             {"use --no-terrain", QObject::tr("untick “Terrain”")},
                             {"radiowing-cli import", QObject::tr("File > Import > Import a Site")},
                             {"radiowing-cli runs", QObject::tr("the Runs panel")},
                             {"--at", QObject::tr("“From”")},
                             {"--plan-start", QObject::tr("File > Start Time")},
                             {"--preset", QObject::tr("the preset")},
                             {"--radio", QObject::tr("radio")},
                             {"--rate", QObject::tr("the number of rows a second")},
                             {"--set", QObject::tr("that")},
                             {"--set elevation_m", QObject::tr("“Elevation”")},
                             {"--start-time", QObject::tr("the start time")},
                             {"--terrain", QObject::tr("File > Import > Import Terrain")},
                             {"null", QObject::tr("empty")},
                             {"radio.rate_table", QObject::tr("the table of rates")},
                             {"radiowing-cli calibrate", QObject::tr("the Radio menu")},
                             {"radiowing-cli map", QObject::tr("the Export menu")}};
    return words;
}

QString quoted(const QString& label) {
    return QObject::tr("“%1”").arg(label);
}

/// The label of the parameter or the import's option that a term names; empty if it names neither.
QString labelOf(std::string_view term) {
    const auto parameter = std::ranges::find(parameters(), term, &Parameter::key);
    if (parameter != parameters().end()) return fullLabel(*parameter);
    const auto option = std::ranges::find(importOptionTable(), term, &ImportOption::flag);
    return option != importOptionTable().end() ? translated(option->label) : QString();
}

QString wordsFor(std::string_view term) {
    if (const QString label = labelOf(term); !label.isEmpty()) return quoted(label);
    // A message about a broken rule has the rule's key and then a whole sentence, so the key can go.
    if (term.ends_with(": ")) return {};
    return otherTerms().value(toQt(term), toQt(term));
}

/// As wordsFor(), but a path such as "buildings[3].height_m" is named as the form for that object has it.
QString wordsInForm(std::string_view term) {
    static const Words fields{{"height_m", QObject::tr("Height")},
                              {"min_height_m", QObject::tr("Underside")},
                              {"base_m", QObject::tr("Base")},
                              {"speed_mps", QObject::tr("Speed")},
                              {"drive.accel_mps2", QObject::tr("Acceleration")},
                              {"drive.corner_speed_mps", QObject::tr("In corners")},
                              {"drive.turn_radius_m", QObject::tr("Turning radius")},
                              {"drive.start_delay_s", QObject::tr("Sets off after")},
                              {"stored_mbit", QObject::tr("Holds")},
                              {"stream_mbps", QObject::tr("Streams")},
                              {"deadline_s", QObject::tr("Deadline")},
                              {"weight", QObject::tr("Weight")},
                              {"max_power_w", QObject::tr("Own power")},
                              {"times_s", QObject::tr("Times")},
                              {"antenna_azimuth_deg", QObject::tr("Antenna's direction")},
                              {"origin.latitude", QObject::tr("Latitude")},
                              {"origin.longitude", QObject::tr("Longitude")}};
    if (term.starts_with("uavs[")) return QObject::tr("the UAV");
    if (const std::size_t owner_end = term.find("]."); owner_end != std::string_view::npos)
        term.remove_prefix(owner_end + 2);
    return fields.contains(toQt(term)) ? quoted(fields[toQt(term)]) : wordsFor(term);
}

/// If `rest` begins with a choice of the parameter that the term names, that is worded as its list has it.
QString withChoiceTitle(std::string_view term, std::string_view rest) {
    const auto parameter = std::ranges::find(parameters(), term, &Parameter::key);
    if (parameter == parameters().end()) return toQt(rest);
    const std::string_view word = rest.substr(0, rest.find_first_of(" ,;."));
    const auto choice = std::ranges::find(parameter->choices, word);
    if (choice == parameter->choices.end()) return toQt(rest);
    return quoted(choiceTitle(*parameter, static_cast<int>(choice - parameter->choices.begin()))) +
           toQt(rest.substr(word.size()));
}

/// "2 tree(s) have" becomes "2 trees have", and "1 tree(s) have" becomes "1 tree has", by the number before.
QString withPlurals(QString text) {
    static const QRegularExpression counted(
        R"((?<![\d.])(\d+)( [^\d.;:]{0,40}?\w)\((e?s)\)( have\b| are\b)?)");
    for (QRegularExpressionMatch match; (match = counted.match(text)).hasMatch();) {
        const bool is_one = match.captured(1) == "1";
        const QString verb = match.captured(4);
        const QString ending =
            is_one ? QString(verb).replace("have", "has").replace("are", "is") : match.captured(3) + verb;
        text.replace(match.capturedEnd(2), match.capturedEnd() - match.capturedEnd(2), ending);
    }
    return text;
}

QString worded(const Message& message, QString (*words_for)(std::string_view)) {
    QString text;
    std::string_view term;
    for (const Message::Part& part : message.parts()) {
        if (part.is_term) {
            text += words_for(part.text);
            term = part.text;
        } else if (part.text.starts_with('=') && !text.isEmpty()) {
            // "key=value" becomes "“Label” = value".
            text += " = " + withChoiceTitle(term, part.text.substr(1));
        } else {
            text += toQt(part.text);
        }
    }
    return withPlurals(text);
}

}  // namespace

QString sectionTitle(std::string_view section) {
    static const Words titles{
        {"", QObject::tr("Time and place")},         {"radio", QObject::tr("Radio")},
        {"flight", QObject::tr("Flight")},           {"autopilot", QObject::tr("Autopilot")},
        {"errors", QObject::tr("Errors in flight")}, {"area", QObject::tr("Area")},
        {"tracer", QObject::tr("Radio model")},      {"joint", QObject::tr("Best planner")},
        {"sca", QObject::tr("Convex steps")},        {"swarm", QObject::tr("Swarm")},
        {"aircraft", QObject::tr("Aircraft")},       {"ga", QObject::tr("Genetic algorithm")}};
    return titles.value(toQt(section), toQt(section));
}

QString labelWithUnit(const Parameter& parameter) {
    const QString label = translated(parameter.label);
    return parameter.unit.empty() ? label : QObject::tr("%1 (%2)").arg(label, toQt(unitsOf(parameter).shown));
}

QString withUnitOf(const Parameter& parameter, const QString& label) {
    return parameter.unit.empty() ? label : QObject::tr("%1 (%2)").arg(label, toQt(parameter.unit));
}

QString fullLabel(const Parameter& parameter) {
    const QString label = translated(parameter.label);
    const bool speaks_for_itself =
        QStringList{"", "radio", "flight", "area", "joint"}.contains(toQt(parameter.section()));
    return speaks_for_itself ? label : QObject::tr("%1: %2").arg(sectionTitle(parameter.section()), label);
}

QString describePhase(Phase phase, int round) {
    const QString name = toQt(phaseName(phase));
    if (comesInRounds(phase)) return QObject::tr("Round %1, %2").arg(round + 1).arg(name);
    return withCapital(name);
}

QString plannerTitle(std::string_view algorithm) {
    // An edited plan has that after a comma.
    const std::string_view name = algorithm.substr(0, algorithm.find(','));
    const std::vector<AlgorithmInfo> known = algorithms();
    const auto info = std::ranges::find(known, name, &AlgorithmInfo::name);
    return info != known.end() ? translated(info->title) + toQt(algorithm.substr(name.size()))
                               : toQt(algorithm);
}

bool isCountedInSlots(const Scenario& scenario) {
    constexpr double kShortPlanS = 60;
    return planDurationS(scenario) < kShortPlanS;
}

QString momentText(const Scenario& scenario, double slot) {
    return isCountedInSlots(scenario) ? QObject::tr("slot %1").arg(qRound(slot))
                                      : toQt(clockText(slot * scenario.slot_s));
}

QString ruleName(Rule rule) {
    return translated(infoOf(rule).label);
}

QString plainWords(const Message& message) {
    return worded(message, wordsFor);
}

QString withCapital(QString words) {
    return words.replace(0, 1, words.left(1).toUpper());
}

QString asSentence(QString words) {
    words = withCapital(words);
    return words.endsWith('.') ? words : words + '.';
}

QString plainSentence(const Notice& notice) {
    QString text = plainWords(notice.message);
    if (notice.kind == NoticeKind::Fact) return text;
    if (!text.endsWith('.')) text += '.';
    return (notice.kind == NoticeKind::Guess ? QObject::tr("Guess: %1") : QObject::tr("Warning: %1"))
        .arg(text);
}

QString plainRefusal(const Message& message) {
    return worded(message, wordsInForm);
}

}  // namespace radiowing::ui
