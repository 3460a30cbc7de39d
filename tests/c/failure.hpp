// What the C++ tests share.
#ifndef FAILURE_HPP
#define FAILURE_HPP

#include <zeroset.hpp>

#include "check.h"

// What `work` throws, or an error with the status ZS_OK.
template <class Work> zeroset::Error failure(Work work) {
    try {
        work();
    } catch (const zeroset::Error &error) {
        return error;
    }
    return zeroset::Error(ZS_OK, "");
}

#define THROWS(expected, ...) CHECK(failure([&] { (void)(__VA_ARGS__); }).status() == (expected))

#endif
