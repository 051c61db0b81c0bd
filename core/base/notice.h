#pragma once

// What the core has to say of work that succeeded: what it read, what it guessed, and where it made do.

#include <array>

#include "core/base/message.h"

namespace radiowing {

enum class NoticeKind { Fact, Guess, Warning };
inline constexpr std::array<std::string_view, 3> kNoticeKindNames{"fact", "guess", "warning"};

struct Notice {
    Notice(NoticeKind kind_in, Message message_in) : kind(kind_in), message(std::move(message_in)) {}
    /// A fact, from a marked text.
    Notice(std::string marked) : message(std::move(marked)) {}
    Notice(const char* marked) : message(marked) {}

    bool operator==(const Notice&) const = default;

    NoticeKind kind = NoticeKind::Fact;
    /// Its terms are the options and parameters that the notice concerns.
    Message message;
};

using Report = std::vector<Notice>;

// These three add no notice that the report has already.

/// Notes a choice that a file left open. `options` names what the user can change it with.
void noteGuess(Report& report, const Message& guess, const Message& options);
/// The marked text of such a guess, without the advice on how to change it.
std::string_view guessWithoutRemedy(const Message& guess);
/// Notes that something is missing from the outcome, is unlikely to be right, or is weaker than was asked
/// for.
void noteWarning(Report& report, Message warning);
void noteAll(Report& report, const Report& more);

Report noticesOfKind(const Report& report, NoticeKind kind);

/// As the command line and the library word a notice in a list of mixed kinds: a guess or a warning begins
/// with "Guess: " or "Warning: ", by which scripts find it.
std::string sentenceOf(const Notice& notice);
std::vector<std::string> sentencesOf(const Report& report);
/// The messages alone, for a list whose name tells the kind.
std::vector<std::string> textsOf(const Report& report);

}  // namespace radiowing
