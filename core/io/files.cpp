#include "core/io/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <random>

#include "core/base/text.h"

namespace radiowing {
namespace fs = std::filesystem;
namespace {

[[noreturn]] void failWithErrno(std::string_view action) {
    throw InputError(fmt::format("cannot {}: {}", action, std::generic_category().message(errno)));
}

/// A link is written through, not replaced.
fs::path targetOf(const fs::path& path) {
    std::error_code error;
    const fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);
    return error ? path : target;
}

void flushToDisk(const fs::path& path) {
    const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) failWithErrno("write");
    const int status = ::fsync(descriptor);
    ::close(descriptor);
    if (status != 0) failWithErrno("write");
}

}  // namespace

std::string extensionOf(const fs::path& path) {
    return lowercase(path.extension().string());
}

void requireReadableFile(const fs::path& path) {
    if (::access(path.c_str(), R_OK) != 0) failWithErrno("open");
    std::error_code error;
    if (!fs::is_regular_file(path, error)) throw InputError("this is not a file");
}

void requireWritablePath(const fs::path& path) {
    namingFile(path, [&] {
        const fs::path target = targetOf(path);
        std::error_code error;
        if (fs::exists(target, error)) {
            if (!fs::is_regular_file(target, error)) throw InputError("cannot write: this is not a file");
            if (::access(target.c_str(), W_OK) != 0) failWithErrno("write");
        }
        if (::access(target.parent_path().c_str(), W_OK) != 0) failWithErrno("write in that folder");
    });
}

std::string readBytes(const fs::path& path, std::size_t max_bytes) {
    requireReadableFile(path);
    const std::size_t size = fs::file_size(path);
    if (size > max_bytes)
        throw InputError(
            fmt::format("the file has {} MB, and the limit is {} MB", size >> 20U, max_bytes >> 20U));
    return readHead(path, size);
}

std::string readHead(const fs::path& path, std::size_t bytes) {
    requireReadableFile(path);
    std::string head(std::min<std::size_t>(bytes, fs::file_size(path)), '\0');
    if (!std::ifstream(path, std::ios::binary).read(head.data(), static_cast<std::streamsize>(head.size())))
        failWithErrno("read");
    return head;
}

void createFolder(const fs::path& path) {
    std::error_code error;
    fs::create_directories(path, error);
    if (error)
        throw InputError(fmt::format("{}: cannot make the folder: {}", path.string(), error.message()));
}

void saveAtomically(const fs::path& path, const std::function<void(const fs::path&)>& write) {
    requireWritablePath(path);
    const fs::path target = targetOf(path);
    // Machines that share a folder can have processes of one number.
    const fs::path partial = target.parent_path() /
                             fmt::format(".radiowing-{:08x}-{}.partial", std::random_device()(), ::getpid());
    std::error_code error;
    try {
        namingFile(path, [&] {
            write(partial);
            flushToDisk(partial);
            if (const fs::file_status old = fs::status(target, error); fs::exists(old))
                fs::permissions(partial, old.permissions(), error);
            fs::rename(partial, target, error);
            if (error) throw InputError("cannot write: " + error.message());
        });
    } catch (...) {
        fs::remove(partial, error);
        throw;
    }
}

void saveBytes(const fs::path& path, std::string_view bytes) {
    saveAtomically(path, [&](const fs::path& partial) {
        std::ofstream file(partial, std::ios::binary);
        file.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
        file.close();
        if (!file) failWithErrno("write");
    });
}

}  // namespace radiowing
