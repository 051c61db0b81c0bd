#include "ui/document/search_replay.h"
#include "core/solve/planner.h"

namespace radiowing::ui {
namespace {

constexpr int kTickMs = 33;
/// A swarm contracts within its first iterations, so those go slowly and the rest ever faster.
double iterationsPerSecond(const Frame& frame, int length) {
    constexpr double kLongestReplayS = 20;
    // The joint planner reports whole generations.
    if (frame.phase == Phase::Search) return std::max(8.0, length / kLongestReplayS);
    return std::max(20.0 + 4 * frame.iteration + 25 * frame.round, length / kLongestReplayS);
}

}  // namespace

SearchReplay::SearchReplay(PlanRunner& runner) : runner_(runner) {
    connect(&runner, &PlanRunner::recordingChanged, this, &SearchReplay::restart);
    connect(&runner, &PlanRunner::stopped, this, [this] { seek(length()); });
    connect(&runner, &PlanRunner::held, this, &SearchReplay::followHold);
    connect(&timer_, &QTimer::timeout, this, &SearchReplay::tick);
    timer_.setInterval(kTickMs);
}

int SearchReplay::length() const {
    return runner_.recording() ? runner_.recording()->iterationCount() : 0;
}

std::vector<std::shared_ptr<const Frame>> SearchReplay::earlierFrames() const {
    constexpr int kTrailIterations = 3;
    std::vector<std::shared_ptr<const Frame>> frames;
    // The joint and the genetic search make new candidates in each iteration, so these have no earlier
    // places.
    if (!frame_ || frame_->phase != Phase::Swarm || !runner_.recording() || runner_.algorithm() == "ga")
        return frames;
    for (int back = 1; back <= std::min(kTrailIterations, position()); ++back) {
        const std::shared_ptr<const Frame> frame = runner_.recording()->frameAt(position() - back);
        if (frame->phase != Phase::Swarm || frame->round != frame_->round ||
            frame->particles.size() != frame_->particles.size())
            break;
        frames.push_back(frame);
    }
    return frames;
}

void SearchReplay::restart() {
    position_ = 0;
    shown_position_ = -1;
    is_stepping_ = false;
    at_end_ = runner_.cause() != PlanRunner::Cause::User;
    playing_ = !at_end_ && runner_.recording();
    since_tick_.start();
    timer_.start();
    show();
}

void SearchReplay::setPlaying(bool playing) {
    at_end_ = false;
    playing_ = playing && runner_.recording();
    if (playing_ && !runner_.isRunning() && position() >= length()) position_ = 0;
    is_stepping_ = false;
    // A run that has yet to report has no frame, and is held all the same.
    runner_.setPaused(!playing_ && runner_.recording() && (runner_.isRunning() || position() < length()));
    since_tick_.start();
    timer_.start();
    show();
}

void SearchReplay::step(RunGate::Step step) {
    if (!frame_) return;
    const std::shared_ptr<const Frame> from = frame_;
    for (int next = position() + 1; next < length(); ++next) {
        const std::shared_ptr<const Frame> frame = runner_.recording()->frameAt(next);
        if (frame != from && (step == RunGate::Step::Iteration || !frame->isInStageOf(*from)))
            return seek(next);
    }
    if (!runner_.isRunning()) return seek(length());
    setPlaying(false);
    is_stepping_ = true;
    runner_.step(step);
    emit changed();
}

void SearchReplay::followHold() {
    if (is_stepping_ && runner_.heldFor()) seek(length() - 1);
}

std::vector<std::shared_ptr<const Frame>> SearchReplay::framesSoFar() const {
    if (!runner_.recording()) return {};
    RecordedSearch search = runner_.recording()->search();
    search.frames.resize(std::min(countOf(search.frames), position() / search.stride + 1));
    if (frame_ && search.frames.back() != frame_) search.frames.push_back(frame_);
    return search.frames;
}

std::optional<Particle> SearchReplay::parentOf(const Particle& draft) const {
    std::optional<Particle> parent;
    if (draft.provenance.parent == 0) return parent;
    // A search that begins again counts anew, so the last with that number is meant.
    for (const std::shared_ptr<const Frame>& frame : framesSoFar()) {
        for (const Particle& other : frame->particles) {
            if (other.provenance.number == draft.provenance.parent) parent = other;
        }
    }
    return parent;
}

void SearchReplay::setDraft(BranchDraft draft) {
    draft_ = std::move(draft);
    emit draftChanged();
}

void SearchReplay::togglePin(const Problem& problem, int uav, int slot) {
    if (!draft_.isPinned(uav, slot)) requirePinsSupported(runner_.algorithm(), problem);
    draft_.togglePin(uav, slot);
    emit draftChanged();
}

void SearchReplay::branch() {
    if (frame_) runner_.startBranch(draft_.branch(), draft_.pins());
}

void SearchReplay::seek(int iteration) {
    // A run in progress has no plan to show at the far end.
    position_ = std::clamp(iteration, 0, runner_.isRunning() ? std::max(length() - 1, 0) : length());
    setPlaying(false);
}

void SearchReplay::tick() {
    const double elapsed_s = static_cast<double>(since_tick_.restart()) / 1000;
    if (playing_ && frame_)
        position_ =
            std::min<double>(position_ + elapsed_s * iterationsPerSecond(*frame_, length()), length());
    // The picture has caught up with a planner that waits at a breakpoint.
    if (playing_ && runner_.heldFor() && position() >= length() - 1) return seek(length() - 1);
    if (is_stepping_ && !runner_.isRunning()) return seek(length());
    const bool finished = playing_ && !runner_.isRunning() && position() >= length();
    playing_ = playing_ && !finished;
    // While paused, the timer still shows the run growing.
    if (!playing_ && !runner_.isRunning()) timer_.stop();
    show();
    if (finished) emit ended();
}

void SearchReplay::show() {
    if (at_end_) position_ = length();
    const bool searching = !at_end_ && runner_.recording() && (runner_.isRunning() || position() < length());
    // The latest frame may not be kept, and a paused picture must not change when the next takes its place.
    if (!searching || playing_ || !frame_ || shown_position_ != position()) {
        const std::shared_ptr<const Frame> frame =
            searching ? runner_.recording()->frameAt(position()) : nullptr;
        if (std::exchange(frame_, frame) != frame) draft_ = BranchDraft(frame);
        shown_position_ = position();
    }
    emit changed();
}

}  // namespace radiowing::ui
