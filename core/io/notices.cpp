#include "core/io/notices.h"

#include <fmt/core.h>

#include "core/base/text.h"

namespace radiowing {
namespace {

constexpr std::string_view kGuessMark = "Guess: ";
constexpr std::string_view kWarningMark = "Warning: ";

void addOnce(Report& report, std::string line) {
    if (std::ranges::find(report, line) == report.end()) report.push_back(std::move(line));
}

}  // namespace

void noteGuess(Report& report, std::string_view guess, std::string_view option) {
    addOnce(report, fmt::format("{}{}; {} overrules this.", kGuessMark, guess, option));
}

void noteWarning(Report& report, std::string_view warning) {
    addOnce(report, fmt::format("{}{}.", kWarningMark, warning));
}

NoticeKind kindOfNotice(std::string_view line) {
    if (line.starts_with(kGuessMark)) return NoticeKind::Guess;
    return line.starts_with(kWarningMark) ? NoticeKind::Warning : NoticeKind::Fact;
}

Report noticesOfKind(const Report& report, NoticeKind kind) {
    Report chosen = report;
    std::erase_if(chosen, [kind](const std::string& line) { return kindOfNotice(line) != kind; });
    return chosen;
}

std::string someOf(const std::vector<std::string>& names) {
    constexpr std::size_t kMostNamed = 4;
    std::string text;
    for (std::size_t i = 0; i < std::min(names.size(), kMostNamed); ++i)
        text += fmt::format("{}'{}'", i > 0 ? ", " : "", excerpt(names[i]));
    if (names.size() > kMostNamed) text += fmt::format(" and {} more", names.size() - kMostNamed);
    return text;
}

}  // namespace radiowing
