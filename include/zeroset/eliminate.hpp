// Determinants, resultants, implicit equations and inversion. Part of zeroset.hpp.
#ifndef ZEROSET_ELIMINATE_HPP
#define ZEROSET_ELIMINATE_HPP

#include "rur.hpp"
#include "solve.hpp"

namespace zeroset {

/// A determinant or a resultant.
struct Elimination {
    Polynomial polynomial;
    /// If not, the chance that it is wrong is below the failure bound.
    bool is_proved;
};

inline Elimination determinant(const std::vector<std::vector<Polynomial>> &rows, const Options &options = {},
                               Context &ctx = Context::current()) {
    detail::expect(rows.empty() || rows[0].size() == rows.size(), "the matrix is not square");
    detail::Outputs<Polynomial> out(1);
    const bool proved = detail::get<bool>(ctx, zs_determinant, detail::raw(detail::flattened(rows)), rows.size(),
                                          options.get(), out.at());
    return {out.take(0), proved};
}

/// Eliminates n variables from n + 1 polynomials. They keep their places in the result, but do not occur.
inline Elimination resultant(const std::vector<Polynomial> &polys, const std::vector<size_t> &eliminate,
                             const Options &options = {}, Context &ctx = Context::current()) {
    detail::expect(polys.size() == eliminate.size() + 1, "eliminating n variables takes n + 1 polynomials");
    detail::Outputs<Polynomial> out(1);
    const bool proved = detail::get<bool>(ctx, zs_resultant, detail::raw(polys), polys.size(), eliminate.data(),
                                          options.get(), out.at());
    return {out.take(0), proved};
}

inline Rational mixed_volume(const std::vector<Polynomial> &polys, Context &ctx = Context::current()) {
    return detail::make<Rational>(ctx, zs_mixed_volume, detail::raw(polys), polys.size());
}

/// The irreducible equation of a plane curve or of a patch in space.
inline Polynomial implicitize(const RationalMap &map, Context &ctx = Context::current()) {
    return detail::make<Polynomial>(ctx, zs_implicitize, detail::raw(map.numerators), map.numerators.size(),
                                    map.denominator.get());
}

/// The parameters in a domain at which a map takes the given point.
inline Solution invert(const RationalMap &map, const Point &point, const Domain &domain,
                       Context &ctx = Context::current()) {
    return detail::make<Solution>(ctx, zs_invert, detail::raw(map.numerators), map.numerators.size(),
                                  map.denominator.get(), point.get(), domain.get());
}

} // namespace zeroset

#endif
