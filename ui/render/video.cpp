#include <QProcess>
#include <QScopeGuard>

#include "core/io/files.h"
#include "ui/render/studio.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

constexpr int kFramesASecond = 24;
constexpr int kMostFrames = 8 * kFramesASecond;

/// Abandons the file.
struct VideoCancelled {};

QStringList encoderArguments(const QString& path) {
    const std::string extension = extensionOf(toPath(path));
    if (extension == ".gif")
        return QString("-vf split[a][b];[a]palettegen[p];[b][p]paletteuse -f gif").split(' ');
    if (extension == ".webm")
        return QString("-c:v libvpx-vp9 -crf 30 -b:v 0 -deadline realtime -pix_fmt yuv420p -f webm")
            .split(' ');
    if (extension == ".mp4")
        return QString("-c:v libx264 -crf 20 -preset fast -pix_fmt yuv420p -movflags +faststart -f mp4")
            .split(' ');
    throw InputError(toPath(path) + ": a video is saved as .mp4, .webm or .gif");
}

void encode(const QStringList& encoder, const std::filesystem::path& file, QSize size, int frames,
            const std::function<QImage(int)>& frame) {
    QProcess ffmpeg;
    ffmpeg.start("ffmpeg",
                 QString("-v error -y -f rawvideo -pix_fmt bgr0 -s %1x%2 -r %3 -i pipe:0 -fflags +bitexact")
                         .arg(size.width())
                         .arg(size.height())
                         .arg(kFramesASecond)
                         .split(' ')
                     << encoder << "file:" + fromPath(file));
    if (!ffmpeg.waitForStarted())
        throw InputError("a video needs the program ffmpeg, which could not be started");
    const auto end = qScopeGuard([&] {
        ffmpeg.kill();
        ffmpeg.waitForFinished();
    });
    for (int i = 0; i < frames && ffmpeg.state() == QProcess::Running; ++i) {
        const QImage image = frame(i);
        ffmpeg.write(reinterpret_cast<const char*>(image.constBits()), image.sizeInBytes());
        while (ffmpeg.bytesToWrite() > 0 && ffmpeg.waitForBytesWritten(-1)) {
        }
    }
    ffmpeg.closeWriteChannel();
    ffmpeg.waitForFinished(-1);
    if (ffmpeg.exitStatus() != QProcess::NormalExit || ffmpeg.exitCode() != 0)
        throw InputError("ffmpeg failed: " + ffmpeg.readAllStandardError().trimmed().left(300).toStdString());
}

}  // namespace

bool saveVideo(Studio& studio, Film film, const QString& path, PictureOptions options,
               const std::function<bool(int, int)>& proceed) {
    const QStringList encoder = encoderArguments(path);
    if (!options.size.isValid()) options.size = {1280, 720};
    // The encoders halve both sides for the colour planes.
    options.size += QSize(options.size.width() % 2, options.size.height() % 2);
    // A short search shows each iteration for several frames. The last frame is the plan.
    const int steps =
        film == Film::Search ? studio.replay.length() : studio.document.scenario().slot_count - 1;
    const int frames = std::clamp(steps * (film == Film::Search ? 5 : 10), 1, kMostFrames) + 1;

    const double time_before = studio.state.time();
    const auto restore = qScopeGuard([&] { studio.state.setTime(time_before); });
    studio.replay.seek(studio.replay.length());
    try {
        saveAtomically(toPath(path), [&](const std::filesystem::path& partial) {
            encode(encoder, partial, options.size, frames, [&](int frame) {
                if (proceed && !proceed(frame, frames)) throw VideoCancelled();
                const double share = frame / (frames - 1.0);
                // A swarm contracts within its first iterations, so those get more of the film.
                film == Film::Search
                    ? studio.replay.seek(qRound(std::pow(share, steps > frames ? 2 : 1) * steps))
                    : studio.state.setTime(share * steps);
                return studio.view->picture(options);
            });
        });
    } catch (const VideoCancelled&) {
        return false;
    }
    return true;
}

}  // namespace radiowing::ui
