#pragma once

#include <stdexcept>

namespace radiowing {

/// Something the user can mend: a bad file, value or path. The message names the cause.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace radiowing
