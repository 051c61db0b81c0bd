#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <mutex>
#include <span>
#include <string>
#include <vector>

namespace radiowing {

/// An open HDF5 file, addressed by paths such as "/plan/power_w". Every failure is an InputError
/// that names the path. The library is not thread-safe, so an open file holds its one lock.
class Hdf5File {
public:
    using Shape = std::vector<std::uint64_t>;
    enum class Mode { Read, Create };

    Hdf5File(const std::filesystem::path& path, Mode mode);
    ~Hdf5File();
    Hdf5File(const Hdf5File&) = delete;
    Hdf5File& operator=(const Hdf5File&) = delete;

    /// Call after writing: closing is when a full disk shows.
    void close();

    /// From now on, paths are within this group, as in "/runs/2". An empty name is the whole file again.
    void enterGroup(std::string group) { group_ = std::move(group); }

    bool has(const std::string& path) const;
    bool hasAttribute(const std::string& path, const std::string& name) const;
    Shape shapeOf(const std::string& path) const;

    /// A whole numeric dataset, which must have exactly this shape.
    std::vector<double> readNumbers(const std::string& path, const Shape& shape) const;
    /// The part of a dataset whose leading indices are `at`.
    void readSlab(const std::string& path, const Shape& at, std::span<float> values) const;
    std::string readText(const std::string& path) const;
    std::vector<double> readNumbersAttribute(const std::string& path, const std::string& name,
                                             int count) const;
    std::int64_t readIntegerAttribute(const std::string& path, const std::string& name) const;
    std::string readTextAttribute(const std::string& path, const std::string& name) const;

    /// Groups on the way are created.
    void write(const std::string& path, const Shape& shape, std::span<const double> values);
    void write(const std::string& path, const Shape& shape, std::span<const int> values);
    void write(const std::string& path, const std::string& text);
    /// A float dataset to be filled with writeSlab.
    void createFloats(const std::string& path, const Shape& shape);
    void writeSlab(const std::string& path, const Shape& at, std::span<const float> values);
    void writeAttribute(const std::string& path, const std::string& name, double value);
    void writeAttribute(const std::string& path, const std::string& name, std::int64_t value);
    void writeAttribute(const std::string& path, const std::string& name, std::span<const double> values);
    void writeAttribute(const std::string& path, const std::string& name, const std::string& text);
    /// Gives a group or dataset a second name. `target` is a path from the top of the file.
    void link(const std::string& path, const std::string& target);

private:
    std::string inGroup(const std::string& path) const {
        return path == "/" && !group_.empty() ? group_ : group_ + path;
    }

    std::string group_;
    std::unique_lock<std::recursive_mutex> lock_;
    std::int64_t file_ = -1;
};

/// Atomically; see saveAtomically().
void saveHdf5File(const std::filesystem::path& path, const std::function<void(Hdf5File&)>& write);

/// Whether the file starts as HDF5 files do, whatever its name.
bool isHdf5File(const std::filesystem::path& path);

template <class... Sizes>
Hdf5File::Shape datasetShape(Sizes... sizes) {
    return {static_cast<std::uint64_t>(sizes)...};
}

}  // namespace radiowing
