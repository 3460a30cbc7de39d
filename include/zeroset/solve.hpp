// Solving, and its answers. Part of zeroset.hpp.
#ifndef ZEROSET_SOLVE_HPP
#define ZEROSET_SOLVE_HPP

#include <variant>

#include "point.hpp"

namespace zeroset {

/// An isolated real solution.
struct Root {
    Point point;
    /// 1 for a crossing, 2 for a simple tangency; empty on a complex curve or surface of solutions.
    std::optional<uint32_t> multiplicity;
    bool on_boundary;
};

/// A stretch that two curves share: its least and greatest parameter on each.
struct Overlap {
    std::pair<Number, Number> first, second;
    bool reversed;
};

/// The work that went into an answer.
struct Stats {
    uint64_t boxes, depth, reductions;
    bool exact_engine;
};

namespace detail {

template <class Function, class Raw> Stats stats(Function function, const Raw *raw) {
    const auto count = [&](int which) { return get<uint64_t>(Context::current(), function, raw, which); };
    return {count(ZS_WORK_BOXES), count(ZS_WORK_DEPTH), count(ZS_WORK_REDUCTIONS), count(ZS_WORK_EXACT_ENGINE) != 0};
}

} // namespace detail

/// The real solutions of a system in a domain. As a range it is the roots: if the solutions are infinitely many, those
/// that are isolated among the complex ones.
class Solution : public Handle<zs_solution, zs_solution_free> {
public:
    Solution(detail::Adopt tag, zs_solution *raw) : Handle{tag, raw} {
        Context &ctx = Context::current();
        roots_.reserve(zs_solution_root_count(raw));
        for (size_t index = 0; index < zs_solution_root_count(raw); ++index) {
            const auto times = detail::get<uint32_t>(ctx, zs_solution_multiplicity, raw, index);
            roots_.push_back({detail::make<Point>(ctx, zs_solution_point, raw, index),
                              times ? std::optional(times) : std::nullopt,
                              detail::get<bool>(ctx, zs_solution_is_on_boundary, raw, index)});
        }
    }

    std::vector<Root>::const_iterator begin() const noexcept { return roots_.begin(); }
    std::vector<Root>::const_iterator end() const noexcept { return roots_.end(); }
    size_t size() const noexcept { return roots_.size(); }
    const Root &operator[](detail::Index index) const {
        detail::expect(index < size(), "there is no such root");
        return roots_[index];
    }

    bool is_finite() const noexcept { return zs_solution_is_finite(get()); }
    /// Whether it is proved that no root is missing. If not, the chance that one is stays below 2^-64.
    bool is_proved() const noexcept { return zs_solution_is_proved(get()); }
    Stats stats() const { return detail::stats(zs_solution_work, get()); }

    /// An interval around each root's coordinate. Two are identical if the coordinates are equal, and else disjoint.
    std::vector<Bounds> axis_intervals(detail::Index axis, Context &ctx = Context::current()) const {
        return detail::paired(detail::make_all<Rational>(ctx, 2 * size(), zs_solution_axis_intervals, get(), axis));
    }

    /// If the solutions are infinitely many, at least one point of the infinite part.
    std::vector<Point> witnesses() const {
        std::vector<Point> points;
        for (size_t index = 0; index < zs_solution_witness_count(get()); ++index)
            points.push_back(detail::make<Point>(Context::current(), zs_solution_witness, get(), index));
        return points;
    }

    /// For two Bezier curves, the stretches along which they coincide.
    std::vector<Overlap> overlaps() const {
        std::vector<Overlap> all;
        for (size_t index = 0; index < zs_solution_overlap_count(get()); ++index) {
            detail::Outputs<Number> ends(4);
            const bool reversed =
                detail::get<bool>(Context::current(), zs_solution_overlap, get(), index, ends.at(), ends.size());
            all.push_back({{ends.take(0), ends.take(1)}, {ends.take(2), ends.take(3)}, reversed});
        }
        return all;
    }

private:
    std::vector<Root> roots_;
};

/// Finds every real solution of any number of polynomials in a closed domain, exactly.
inline Solution solve(const std::vector<Polynomial> &polys, const Domain &domain, const Options &options = {},
                      Context &ctx = Context::current()) {
    return detail::make<Solution>(ctx, zs_solve, detail::raw(polys), polys.size(), domain.get(), options.get());
}

/// Solves on the line along `axis` on which the other coordinates, in order, have the `fixed` values.
inline Solution solve_on_line(const std::vector<Polynomial> &polys, detail::Index axis,
                              const std::vector<Rational> &fixed, const Domain &domain,
                              Context &ctx = Context::current()) {
    return detail::make<Solution>(ctx, zs_solve_on_line, detail::raw(polys), polys.size(), axis, detail::raw(fixed),
                                  fixed.size(), domain.get());
}

/// One problem among many.
struct System {
    std::vector<Polynomial> polys;
    Domain domain;
};

/// Solves many systems on the context's threads. The answers are in order, and one failure affects no other.
inline std::vector<std::variant<Solution, Error>>
solve_many(const std::vector<System> &systems, const Options &options = {}, Context &ctx = Context::current()) {
    struct Message {
        using Raw = char;
        static void release(char *text) noexcept { zs_string_free(text); }
    };
    std::vector<const zs_poly *> polys;
    std::vector<const zs_domain *> domains;
    std::vector<size_t> counts;
    for (const System &system : systems) {
        for (const Polynomial &poly : system.polys) polys.push_back(poly.get());
        domains.push_back(system.domain.get());
        counts.push_back(system.polys.size());
    }
    detail::Outputs<Solution> solutions(systems.size());
    detail::Outputs<Message> messages(systems.size());
    std::vector<zs_status> statuses(systems.size());
    detail::call(ctx, zs_solve_many, polys.data(), counts.data(), domains.data(), systems.size(), options.get(),
                 solutions.at(), statuses.data(), messages.at());
    std::vector<std::variant<Solution, Error>> answers;
    for (size_t index = 0; index < systems.size(); ++index) {
        if (statuses[index] == ZS_OK) {
            answers.emplace_back(solutions.take(index));
        } else {
            answers.emplace_back(Error(statuses[index], *messages.at(index)));
        }
    }
    return answers;
}

/// The crossings, cusps and isolated points of a plane curve or a surface.
inline Solution singular_points(const Polynomial &poly, const Domain &domain, Context &ctx = Context::current()) {
    return detail::make<Solution>(ctx, zs_singular_points, poly.get(), domain.get());
}

/// The smooth points of a plane curve at which the coordinate `axis` is stationary.
inline Solution turning_points(const Polynomial &curve, detail::Index axis, const Domain &domain,
                               Context &ctx = Context::current()) {
    return detail::make<Solution>(ctx, zs_turning_points, curve.get(), axis, domain.get());
}

/// A place where a numerical solver believes a root to be. It may hold none, one, or several.
struct ApproximateRoot {
    std::vector<double> point;
    std::vector<Interval> bounds;
};

struct ApproximateRoots {
    std::vector<ApproximateRoot> roots;
    Stats stats;
};

/// Runs fat spheres, bisection or the eigenvalue method as its paper does. NOTHING IS PROVED.
inline ApproximateRoots approximate_roots(const std::vector<Polynomial> &polys, const Domain &domain,
                                          const Options &options, Context &ctx = Context::current()) {
    const auto found = detail::make<Handle<zs_estimates, zs_estimates_free>>(
        ctx, zs_approximate_roots, detail::raw(polys), polys.size(), domain.get(), options.get());
    ApproximateRoots answer{{}, detail::stats(zs_estimates_work, found.get())};
    for (size_t index = 0; index < zs_estimates_count(found.get()); ++index) {
        answer.roots.push_back({detail::doubles(ctx, polys.size(), zs_estimates_point, found.get(), index),
                                detail::box(polys.size(), zs_estimates_box, found.get(), index)});
    }
    return answer;
}

} // namespace zeroset

#endif
