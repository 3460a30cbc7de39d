// How values hold the handles of the C interface. Part of zeroset.hpp.
#ifndef ZEROSET_HANDLE_HPP
#define ZEROSET_HANDLE_HPP

#include <memory>
#include <utility>

#include "../zeroset.h"

namespace zeroset {
namespace detail {

/// Marks the constructor that takes over a C handle.
struct Adopt {};

/// A C handle that copies share. The library counts its owners.
template <class T, void (*Free)(T *)> class SharedHandle {
public:
    using Raw = T;

    SharedHandle(Adopt, T *raw) noexcept : raw_(raw) {}
    SharedHandle(const SharedHandle &other) noexcept : raw_(other.raw_) { zs_retain(raw_); }
    SharedHandle(SharedHandle &&other) noexcept : raw_(other.release()) {}
    SharedHandle &operator=(SharedHandle other) noexcept {
        std::swap(raw_, other.raw_);
        return *this;
    }
    ~SharedHandle() {
        if (raw_) Free(raw_);
    }

    /// The handle, for the C interface. It lasts as long as any copy of this value.
    const T *get() const noexcept { return raw_; }
    /// Hands the handle to the caller, who frees it with its type's _free. Copies of this value stay valid, and this
    /// one is left as if moved from.
    [[nodiscard]] T *release() noexcept { return std::exchange(raw_, nullptr); }
    /// Frees a handle that no value holds.
    static void release(T *raw) noexcept { Free(raw); }

private:
    T *raw_;
};

} // namespace detail

/// The base of every value. It inherits its constructor, since Open CASCADE has a macro of this name that would take
/// the place of one written here.
template <class T, void (*Free)(T *)> class Handle : public detail::SharedHandle<T, Free> {
public:
    using detail::SharedHandle<T, Free>::SharedHandle;
};

/// A value that takes over a handle from the C interface.
template <class Value> Value adopt(typename Value::Raw *raw) { return Value(detail::Adopt{}, raw); }

/// A value for a handle from the C interface that its owner keeps, and may free at any time.
template <class Value> Value share(const typename Value::Raw *raw) {
    zs_retain(raw);
    return adopt<Value>(const_cast<typename Value::Raw *>(raw));
}

} // namespace zeroset

#endif
