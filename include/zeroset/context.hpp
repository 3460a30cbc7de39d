// Contexts and options. Part of zeroset.hpp.
#ifndef ZEROSET_CONTEXT_HPP
#define ZEROSET_CONTEXT_HPP

#include <exception>
#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "exactly.hpp"
#include "handle.hpp"

namespace zeroset {

/// Doubles around a real number.
struct Interval {
    double lo, hi;
};

/// Stops the calls of a context from any thread.
class CancelToken : public Handle<zs_token, zs_token_free> {
public:
    using Handle::Handle;

    /// Makes running and later calls throw, until the token is reset.
    void cancel() const noexcept { zs_token_cancel(get()); }
    void reset() const noexcept { zs_token_reset(get()); }
};

enum class Limit {
    Variables = ZS_LIMIT_VARIABLES,
    Degree = ZS_LIMIT_DEGREE,
    Terms = ZS_LIMIT_TERMS,
    Digits = ZS_LIMIT_DIGITS,
    Nesting = ZS_LIMIT_NESTING,
    FileSize = ZS_LIMIT_FILE_SIZE,
    Memory = ZS_LIMIT_MEMORY,
};

/// Limits, cancellation, a progress callback, a thread count and scratch memory. One thread at a time may use it.
class Context {
public:
    /// Gets the stage, the steps done and their total or 0. It returns false to cancel the call, and what it throws
    /// comes out of that call. It must not use the same context.
    using Progress = std::function<bool(const char *stage, uint64_t done, uint64_t total)>;

    using Raw = zs_context;

    Context() : raw_(zs_context_new(), zs_context_free) {}

    /// Takes over a context from the C interface. See `adopt`.
    Context(detail::Adopt, zs_context *raw) noexcept : raw_(raw, zs_context_free) {}

    /// The calling thread's own context, which operators and calls without a context use. The destructors of static and
    /// thread-local objects may use it too. By then it has kept its limits, but has lost its callback and its threads.
    static Context &current() {
        // The library frees the C context later than C++ could, so this object is never destroyed.
        alignas(Context) thread_local unsigned char room[sizeof(Context)];
        thread_local Context *own = nullptr;
        if (!own) {
            own = new (room) Context(Borrow{});
            thread_local const AtThreadEnd let_go{*own};
        }
        if (own->is_borrowed_) own->raw_.reset(zs_context_of_thread());
        return *own;
    }

    zs_context *get() const noexcept { return raw_.get(); }

    /// 0 for no limit.
    void set_time_limit(double seconds) { throw_if_failed(zs_context_set_time_limit(get(), seconds)); }
    /// 0 for one on each core.
    void set_threads(detail::Index threads) { throw_if_failed(zs_context_set_threads(get(), threads)); }
    void set_limit(Limit which, detail::Index limit) {
        throw_if_failed(zs_context_set_limit(get(), static_cast<int>(which), limit));
    }
    size_t limit(Limit which) {
        size_t out = 0;
        throw_if_failed(zs_context_limit(get(), static_cast<int>(which), &out));
        return out;
    }

    CancelToken cancel_token() {
        zs_token *out = nullptr;
        throw_if_failed(zs_context_token(get(), &out));
        return adopt<CancelToken>(out);
    }
    void set_cancel_token(const CancelToken &token) { throw_if_failed(zs_context_set_token(get(), token.get())); }

    /// An empty function removes the callback.
    void set_progress(Progress callback) {
        auto next = std::make_unique<Callback>(Callback{std::move(callback), nullptr});
        throw_if_failed(zs_context_set_progress(get(), next->function ? &report : nullptr, next.get()));
        callback_ = std::move(next);
    }

    /// Throws unless the status of a C call with this context is ZS_OK.
    void throw_if_failed(zs_status status) {
        if (callback_ && callback_->thrown) std::rethrow_exception(std::exchange(callback_->thrown, nullptr));
        if (status == ZS_OK) return;
        const std::string message = zs_context_message(get());
        size_t line = 0, column = 0;
        zs_context_position(get(), &line, &column);
        throw Error(status, message, line, column);
    }
    /// The same, under a name that Apple's headers define as a macro.
    void(check)(zs_status status) { throw_if_failed(status); }

private:
    struct Borrow {};

    /// Frees what the thread's own context holds on this side of the C interface.
    struct AtThreadEnd {
        Context &own;

        ~AtThreadEnd() {
            if (own.callback_) zs_context_set_progress(current().get(), nullptr, nullptr);
#ifndef _WIN32 // There the C context may have gone already, and asking for it would make another.
            zs_context_set_threads(current().get(), 1);
#endif
            // A reference to the context that the host has kept must still work.
            zs_context *const kept = own.is_borrowed_ ? own.get() : zs_context_of_thread();
            own = Context(Borrow{});
            own.raw_.reset(kept);
        }
    };

    explicit Context(Borrow) noexcept : raw_(nullptr, [](zs_context *) {}), is_borrowed_(true) {}

    struct Callback {
        Progress function;
        std::exception_ptr thrown;
    };

    static int report(void *data, const char *stage, uint64_t done, uint64_t total) noexcept {
        auto *callback = static_cast<Callback *>(data);
        try {
            return callback->function(stage, done, total) ? 0 : 1;
        } catch (...) {
            callback->thrown = std::current_exception();
            return 1;
        }
    }

    std::unique_ptr<zs_context, void (*)(zs_context *)> raw_;
    std::unique_ptr<Callback> callback_;
    bool is_borrowed_ = false;
};

namespace detail {

/// The C form of a list of values or strings. It lives to the end of the call that it is made for.
template <class T> struct Pointers {
    std::vector<const T *> items;
    operator const T * const *() const noexcept { return items.data(); }
};

template <class Value> Pointers<typename Value::Raw> raw(const std::vector<Value> &values) {
    Pointers<typename Value::Raw> pointers;
    pointers.items.reserve(values.size());
    for (const Value &value : values) pointers.items.push_back(value.get());
    return pointers;
}

/// C would stop reading at a zero byte.
inline const char *raw(const std::string &text) {
    if (text.find('\0') != std::string::npos) throw Error(ZS_INVALID, "the text has a zero byte");
    return text.c_str();
}

inline Pointers<char> raw(const std::vector<std::string> &texts) {
    Pointers<char> pointers;
    for (const std::string &text : texts) pointers.items.push_back(raw(text));
    return pointers;
}

/// Calls a C function, and throws if it fails.
template <class Function, class... Arguments>
void call(Context &ctx, Function function, const Arguments &...arguments) {
    ctx.throw_if_failed(function(ctx.get(), arguments...));
}

/// Calls a C function, and returns its last output.
template <class Out, class Function, class... Arguments>
Out get(Context &ctx, Function function, const Arguments &...arguments) {
    Out out{};
    call(ctx, function, arguments..., &out);
    return out;
}

template <class Value, class... Arguments> Value make(Context &ctx, const Arguments &...arguments) {
    return adopt<Value>(get<typename Value::Raw *>(ctx, arguments...));
}

template <class Value, class... Arguments> std::optional<Value> maybe(Context &ctx, const Arguments &...arguments) {
    auto *out = get<typename Value::Raw *>(ctx, arguments...);
    return out ? std::optional<Value>(adopt<Value>(out)) : std::nullopt;
}

template <class... Arguments> std::string text(Context &ctx, const Arguments &...arguments) {
    return std::unique_ptr<char, void (*)(char *)>(get<char *>(ctx, arguments...), zs_string_free).get();
}

/// Room for handles that a C call writes. It frees those that are not taken.
template <class Value> class Outputs {
public:
    explicit Outputs(size_t count) : items_(count) {}
    Outputs(const Outputs &) = delete;
    Outputs &operator=(const Outputs &) = delete;
    ~Outputs() {
        for (auto *item : items_) Value::release(item);
    }

    typename Value::Raw **at(size_t index = 0) noexcept { return items_.data() + index; }
    size_t size() const noexcept { return items_.size(); }
    Value take(size_t index) { return adopt<Value>(std::exchange(items_[index], nullptr)); }
    std::optional<Value> take_if_any(size_t index) {
        return items_[index] ? std::optional<Value>(take(index)) : std::nullopt;
    }
    std::vector<Value> take_rest() {
        std::vector<Value> values;
        for (size_t index = 0; index < size(); ++index) {
            if (items_[index]) values.push_back(take(index));
        }
        return values;
    }

private:
    std::vector<typename Value::Raw *> items_;
};

/// Calls a C function whose last arguments are an array of handles and its capacity.
template <class Value, class Function, class... Arguments>
std::vector<Value> make_all(Context &ctx, size_t count, Function function, const Arguments &...arguments) {
    Outputs<Value> out(count);
    call(ctx, function, arguments..., out.at(), count);
    return out.take_rest();
}

/// The same for doubles.
template <class Function, class... Arguments>
std::vector<double> doubles(Context &ctx, size_t count, Function function, const Arguments &...arguments) {
    std::vector<double> out(count);
    call(ctx, function, arguments..., out.data(), count);
    return out;
}

/// Room for the doubles of one call, which is on the stack for up to the points of a bicubic patch.
class Buffer {
public:
    explicit Buffer(size_t count) : heap_(count > few ? new double[count] : nullptr) {}
    /// With the items of rows that have one length.
    explicit Buffer(const std::vector<std::vector<double>> &rows)
        : Buffer(rows.empty() ? 0 : rows.size() * rows[0].size()) {
        double *next = data();
        for (const std::vector<double> &row : rows) {
            expect(row.size() == rows[0].size(), "the rows or points differ in length");
            for (const double item : row) *next++ = item;
        }
    }

    double *data() noexcept { return heap_ ? heap_.get() : stack_; }

private:
    static constexpr size_t few = 48;
    std::unique_ptr<double[]> heap_;
    double stack_[few];
};

template <class... Arguments> std::vector<Interval> box(size_t sides, const Arguments &...arguments) {
    Buffer ends(2 * sides);
    call(Context::current(), arguments..., ends.data(), 2 * sides);
    std::vector<Interval> out(sides);
    for (size_t side = 0; side < sides; ++side) out[side] = {ends.data()[2 * side], ends.data()[2 * side + 1]};
    return out;
}

/// The items of rows that have one length.
template <class T> std::vector<T> flattened(const std::vector<std::vector<T>> &rows) {
    std::vector<T> items;
    items.reserve(rows.empty() ? 0 : rows.size() * rows[0].size());
    for (const std::vector<T> &row : rows) {
        expect(row.size() == rows[0].size(), "the rows or points differ in length");
        items.insert(items.end(), row.begin(), row.end());
    }
    return items;
}

} // namespace detail

/// The comments on the ZS_METHOD constants say which calls each is for.
enum class Method {
    Auto = ZS_METHOD_AUTO,
    Exact = ZS_METHOD_EXACT,
    Toric = ZS_METHOD_TORIC,
    FatSpheres = ZS_METHOD_FAT_SPHERES,
    Bisection = ZS_METHOD_BISECTION,
    Eigenvalue = ZS_METHOD_EIGENVALUE,
    Groebner = ZS_METHOD_GROEBNER,
    Resultant = ZS_METHOD_RESULTANT,
    Taylor = ZS_METHOD_TAYLOR,
    LeastSquares = ZS_METHOD_LEAST_SQUARES,
    Interpolation = ZS_METHOD_INTERPOLATION,
    Sylvester = ZS_METHOD_SYLVESTER,
    Bezout = ZS_METHOD_BEZOUT,
    Dixon = ZS_METHOD_DIXON,
    DixonMinor = ZS_METHOD_DIXON_MINOR,
    Macaulay = ZS_METHOD_MACAULAY,
    Sparse = ZS_METHOD_SPARSE,
};

enum class Normalization {
    Linear = ZS_NORMALIZATION_LINEAR,
    UnitGradient = ZS_NORMALIZATION_UNIT_GRADIENT,
    MatchedGradient = ZS_NORMALIZATION_MATCHED_GRADIENT,
};
enum class Interpolation {
    Auto = ZS_INTERPOLATION_AUTO,
    Dense = ZS_INTERPOLATION_DENSE,
    Zippel = ZS_INTERPOLATION_ZIPPEL
};
enum class EndCondition { Thickness = ZS_END_CONDITION_THICKNESS, Diameter = ZS_END_CONDITION_DIAMETER };
enum class Combination { All = ZS_COMBINATION_ALL, AllButOne = ZS_COMBINATION_ALL_BUT_ONE };

/// A method and its settings, each as the zs_options_set function of its name describes it.
class Options {
public:
    Options() = default;
    Options(Method method) { *this = with_method(method); }

    [[nodiscard]] Options with_method(Method value) const {
        return with(zs_options_set_method, static_cast<int>(value));
    }
    [[nodiscard]] Options with_tolerance(double value) const { return with(zs_options_set_tolerance, value); }
    [[nodiscard]] Options with_gap(double value) const { return with(zs_options_set_gap, value); }
    [[nodiscard]] Options with_box_limit(detail::Index value) const { return with(zs_options_set_box_limit, value); }
    [[nodiscard]] Options with_failure_bound(double value) const { return with(zs_options_set_failure_bound, value); }
    [[nodiscard]] Options with_normalization(Normalization value) const {
        return with(zs_options_set_normalization, static_cast<int>(value));
    }
    [[nodiscard]] Options with_interpolation(Interpolation value) const {
        return with(zs_options_set_interpolation, static_cast<int>(value));
    }
    [[nodiscard]] Options with_end_condition(EndCondition value) const {
        return with(zs_options_set_end_condition, static_cast<int>(value));
    }
    [[nodiscard]] Options with_combination(Combination value) const {
        return with(zs_options_set_combination, static_cast<int>(value));
    }
    [[nodiscard]] Options with_curve_limit(detail::Index most) const { return with(zs_options_set_curve_limit, most); }
    [[nodiscard]] Options with_degree_limit(detail::Index most) const {
        return with(zs_options_set_degree_limit, most);
    }

    /// Null for the defaults.
    const zs_options *get() const noexcept { return raw_.get(); }

private:
    template <class Setter, class Value> Options with(Setter setter, Value value) const {
        Context &ctx = Context::current();
        Options next;
        next.raw_.reset(raw_ ? detail::get<zs_options *>(ctx, zs_options_copy, get())
                             : detail::get<zs_options *>(ctx, zs_options_new),
                        zs_options_free);
        detail::call(ctx, setter, next.raw_.get(), value);
        return next;
    }

    std::shared_ptr<zs_options> raw_;
};

} // namespace zeroset

#endif
