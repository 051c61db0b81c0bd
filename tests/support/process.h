#pragma once

#include <QProcess>
#include <string>
#include <vector>

namespace radiowing::test {

struct Finished {
    /// -1 for a crash.
    int status;
    std::string out;
    std::string err;
};

inline void launch(QProcess& process, const std::string& program, const std::vector<std::string>& arguments) {
    QStringList list;
    for (const std::string& argument : arguments) list << QString::fromStdString(argument);
    process.start(QString::fromStdString(program), list);
}

inline Finished waitFor(QProcess& process) {
    const bool ended = process.waitForFinished(600'000) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput().toStdString(),
            process.readAllStandardError().toStdString()};
}

inline Finished run(const std::string& program, const std::vector<std::string>& arguments) {
    QProcess process;
    launch(process, program, arguments);
    return waitFor(process);
}

inline const char* const kCli = RADIOWING_BIN_DIR "/radiowing-cli";

inline Finished cli(const std::vector<std::string>& arguments) {
    return run(kCli, arguments);
}

}  // namespace radiowing::test

#define CHECK_STATUS(finished, expected)                                                   \
    do {                                                                                   \
        const radiowing::test::Finished& ended_run = (finished);                           \
        QVERIFY2(ended_run.status == (expected), (ended_run.err + ended_run.out).c_str()); \
    } while (false)
