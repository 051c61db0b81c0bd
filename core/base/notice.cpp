#include "core/base/notice.h"

#include <algorithm>

namespace radiowing {
namespace {

constexpr const char* kRemedy = "; to change that, use ";

void addOnce(Report& report, Notice notice) {
    if (std::ranges::find(report, notice) == report.end()) report.push_back(std::move(notice));
}

}  // namespace

void noteGuess(Report& report, const Message& guess, const Message& options) {
    addOnce(report, {NoticeKind::Guess, guess.marked() + kRemedy + options.marked()});
}

std::string_view guessWithoutRemedy(const Message& guess) {
    return std::string_view(guess.marked()).substr(0, guess.marked().rfind(kRemedy));
}

void noteWarning(Report& report, Message warning) {
    addOnce(report, {NoticeKind::Warning, std::move(warning)});
}

void noteAll(Report& report, const Report& more) {
    for (const Notice& notice : more) addOnce(report, notice);
}

Report noticesOfKind(const Report& report, NoticeKind kind) {
    Report chosen = report;
    std::erase_if(chosen, [kind](const Notice& notice) { return notice.kind != kind; });
    return chosen;
}

std::string sentenceOf(const Notice& notice) {
    std::string text = notice.message.text();
    if (notice.kind == NoticeKind::Fact) return text;
    if (!text.ends_with('.')) text += '.';
    return (notice.kind == NoticeKind::Guess ? "Guess: " : "Warning: ") + text;
}

std::vector<std::string> sentencesOf(const Report& report) {
    std::vector<std::string> sentences(report.size());
    std::ranges::transform(report, sentences.begin(), sentenceOf);
    return sentences;
}

std::vector<std::string> textsOf(const Report& report) {
    std::vector<std::string> texts(report.size());
    std::ranges::transform(report, texts.begin(), [](const Notice& notice) { return notice.message.text(); });
    return texts;
}

}  // namespace radiowing
