// The exception that every failure throws. Part of zeroset.hpp.
#ifndef ZEROSET_ERROR_HPP
#define ZEROSET_ERROR_HPP

#include <stdexcept>
#include <string>

#include "../zeroset.h"

namespace zeroset {

/// Why a call has no answer.
class Error : public std::runtime_error {
public:
    Error(zs_status status, const std::string &message, size_t line = 0, size_t column = 0)
        : std::runtime_error(message), status_(status), line_(line), column_(column) {}

    /// One of the ZS_ statuses.
    zs_status status() const noexcept { return status_; }
    /// For an error in text its place, from 1; else 0.
    size_t line() const noexcept { return line_; }
    size_t column() const noexcept { return column_; }

private:
    zs_status status_;
    size_t line_, column_;
};

namespace detail {

inline void expect(bool condition, const char *otherwise) {
    if (!condition) throw Error(ZS_INVALID, otherwise);
}

} // namespace detail
} // namespace zeroset

#endif
