// Calls from the destructors of static and thread-local objects, threads that come and go, and handles that change
// owners. Under valgrind this also shows that nothing is used after it is freed, and that no thread leaves memory.
#include <pthread.h>
#include <thread>

#include "failure.hpp"

using namespace zeroset;

namespace {

constexpr size_t marked_limit = 77;

// Roots of high precision and complex points make MPFR fill its caches.
void compute() {
    CHECK(Number(2).root(7).to_decimal(400).substr(0, 12) == "1.1040895136");
    CHECK(Number(3).root(1001).to_decimal(100).substr(0, 8) == "1.001098");
    CHECK(rur({Polynomial::parse("x^5 - x - 1", {"x"})}, 1).points().at(4).bounds(1e-60).size() == 1);
}

void compute_on_two_threads(Context &ctx = Context::current()) {
    ctx.set_threads(2);
    const System system{{Polynomial::parse("x^2 - 2", {"x"})}, Domain::space(1)};
    CHECK(std::get<Solution>(solve_many({system, system}, {}, ctx).at(1)).size() == 2);
}

struct Late {
    Context *kept = nullptr;

    ~Late() {
        compute();
#ifndef _WIN32
        CHECK(!kept || kept->limit(Limit::Nesting) == marked_limit);
        // Windows cannot start a thread while another one ends.
        Context fresh;
        fresh.set_progress([](const char *, uint64_t, uint64_t) { return true; });
        compute_on_two_threads(fresh);
#endif
    }
};

// It is made before the thread's context, so it is destroyed after the context would be.
void use_before(Late &late) {
    Context &own = Context::current();
    own.set_limit(Limit::Nesting, marked_limit);
    own.set_progress([text = std::string(100, 'x')](const char *, uint64_t, uint64_t) { return text[99] == 'x'; });
    late.kept = &own;
    compute();
    compute_on_two_threads();
}

Late at_exit;

void threads_end_cleanly() {
    std::thread(compute).join();
    std::thread([] {
        thread_local Late first, second;
        use_before(second);
    }).join();
    std::thread([] {
        Context::current() = Context();
        compute_on_two_threads();
    }).join();

    // This destructor runs after that of the library's own slot, which is older.
    pthread_key_t key;
    CHECK(pthread_key_create(&key, [](void *) { compute(); }) == 0);
    std::thread([&] {
        compute();
        pthread_setspecific(key, &key);
    }).join();
    pthread_key_delete(key);
}

void handles_change_owners() {
    Context ctx = adopt<Context>(zs_context_new());
    zs_rational *raw = nullptr;
    ctx.throw_if_failed(zs_rational_from_i64(ctx.get(), 2, 3, &raw));
    const Rational shared = share<Rational>(raw);
    Rational adopted = adopt<Rational>(raw);
    const Rational copy = adopted;
    CHECK(adopted.release() == raw && adopted.get() == nullptr && adopted.release() == nullptr);
    zs_rational_free(raw);
    CHECK(copy == Rational(2, 3) && shared == copy);

    zs_poly *const alone = Polynomial::parse("x^3", {"x"}).release();
    CHECK(zs_poly_degree(alone) == 3);
    zs_poly_free(alone);
}

} // namespace

int main() {
    use_before(at_exit);
    threads_end_cleanly();
    handles_change_owners();
}
