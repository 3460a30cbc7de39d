// Domains, polynomials and problem files. Part of zeroset.hpp.
#ifndef ZEROSET_POLYNOMIAL_HPP
#define ZEROSET_POLYNOMIAL_HPP

#include "number.hpp"

namespace zeroset {

/// The range of one variable. A missing bound leaves that side open.
struct Side {
    std::optional<Rational> lo, hi;
};

/// A closed box, a simplex, or all of real space.
class Domain : public Handle<zs_domain, zs_domain_free> {
public:
    using Handle::Handle;

    static Domain space(detail::Index dimension) {
        return detail::make<Domain>(Context::current(), zs_domain_space, dimension);
    }
    static Domain unit_box(detail::Index dimension) { return box(std::vector<Side>(dimension, Side{0, 1})); }
    static Domain box(const std::vector<Side> &sides) {
        std::vector<const zs_rational *> ends;
        for (const Side &side : sides)
            ends.insert(ends.end(), {side.lo ? side.lo->get() : nullptr, side.hi ? side.hi->get() : nullptr});
        return detail::make<Domain>(Context::current(), zs_domain_box, ends.data(), sides.size());
    }
    static Domain simplex(const std::vector<std::vector<Rational>> &vertices) {
        detail::expect(!vertices.empty() && vertices.size() == vertices[0].size() + 1,
                       "a simplex in n dimensions needs n + 1 vertices");
        return detail::make<Domain>(Context::current(), zs_domain_simplex, detail::raw(detail::flattened(vertices)),
                                    vertices[0].size());
    }

    size_t dimension() const noexcept { return zs_domain_dimension(get()); }
    /// For a simplex, that of its bounding box.
    Side side(detail::Index variable) const {
        detail::Outputs<Rational> out(2);
        detail::call(Context::current(), zs_domain_side, get(), variable, out.at(0), out.at(1));
        return {out.take_if_any(0), out.take_if_any(1)};
    }
};

/// A power of each variable, and a coefficient.
struct Term {
    std::vector<uint32_t> powers;
    Rational coefficient;
};

/// A polynomial with rational coefficients. Its variables are known by their index.
class Polynomial : public Handle<zs_poly, zs_poly_free> {
public:
    using Handle::Handle;

    /// Reads text such as "x^2 + 2x*y - 1/3" in the named variables. Decimals are exact.
    static Polynomial parse(const std::string &text, std::initializer_list<std::string> names,
                            Context &ctx = Context::current()) {
        return parse(text, std::vector<std::string>(names), ctx);
    }
    static Polynomial parse(const std::string &text, const std::vector<std::string> &names,
                            Context &ctx = Context::current()) {
        return detail::make<Polynomial>(ctx, zs_poly_parse, detail::raw(text), detail::raw(names), names.size());
    }
    static Polynomial from_terms(detail::Index variables, const std::vector<Term> &terms,
                                 Context &ctx = Context::current()) {
        std::vector<uint32_t> powers;
        std::vector<const zs_rational *> coefficients;
        for (const Term &term : terms) {
            detail::expect(term.powers.size() == variables, "a term needs a power for each variable");
            powers.insert(powers.end(), term.powers.begin(), term.powers.end());
            coefficients.push_back(term.coefficient.get());
        }
        return detail::make<Polynomial>(ctx, zs_poly_from_terms, variables, powers.data(), coefficients.data(),
                                        terms.size());
    }
    /// From a dense array, given the degree in each variable. The lowest powers come first, and the last variable's
    /// power changes fastest.
    static Polynomial from_dense(const std::vector<size_t> &degrees, const std::vector<Rational> &coefficients,
                                 Context &ctx = Context::current()) {
        return detail::make<Polynomial>(ctx, zs_poly_from_dense, degrees.size(), degrees.data(),
                                        detail::raw(coefficients), coefficients.size());
    }
    /// From tensor-product Bernstein coefficients on a box. The last variable's index changes fastest.
    static Polynomial from_bernstein(const std::vector<size_t> &degrees, const std::vector<Rational> &coefficients,
                                     const Domain &domain, Context &ctx = Context::current()) {
        detail::expect(degrees.size() == domain.dimension(), "there must be a degree for each variable");
        return detail::make<Polynomial>(ctx, zs_poly_from_bernstein, degrees.data(), detail::raw(coefficients),
                                        coefficients.size(), domain.get());
    }
    static Polynomial constant(detail::Index variables, const Rational &value) {
        return detail::make<Polynomial>(Context::current(), zs_poly_constant, variables, value.get());
    }
    static Polynomial variable(detail::Index variables, detail::Index index) {
        return detail::make<Polynomial>(Context::current(), zs_poly_variable, variables, index);
    }

    std::string to_text(std::initializer_list<std::string> names) const {
        return to_text(std::vector<std::string>(names));
    }
    std::string to_text(const std::vector<std::string> &names) const {
        return detail::text(Context::current(), zs_poly_to_text, get(), detail::raw(names), names.size());
    }
    std::vector<Rational> to_bernstein(const std::vector<size_t> &degrees, const Domain &domain,
                                       Context &ctx = Context::current()) const {
        detail::expect(degrees.size() == domain.dimension(), "there must be a degree for each variable");
        size_t count = 1;
        for (size_t degree : degrees) count = degree < ctx.limit(Limit::Terms) / count ? count * (degree + 1) : 1;
        return detail::make_all<Rational>(ctx, count, zs_poly_to_bernstein, get(), degrees.data(), domain.get());
    }

    size_t variables() const noexcept { return zs_poly_variables(get()); }
    size_t degree() const noexcept { return zs_poly_degree(get()); }
    size_t degree_in(detail::Index index) const noexcept { return zs_poly_degree_in(get(), index); }
    bool is_zero() const noexcept { return get() && zs_poly_term_count(get()) == 0; }
    /// In falling lexicographic order.
    std::vector<Term> terms() const {
        std::vector<Term> all;
        std::vector<uint32_t> powers(variables());
        for (size_t index = 0; index < zs_poly_term_count(get()); ++index) {
            Rational c =
                detail::make<Rational>(Context::current(), zs_poly_term, get(), index, powers.data(), powers.size());
            all.push_back({powers, std::move(c)});
        }
        return all;
    }
    Rational coefficient(const std::vector<uint32_t> &powers) const {
        return detail::make<Rational>(Context::current(), zs_poly_coefficient, get(), powers.data(), powers.size());
    }

    Rational evaluate(const std::vector<Rational> &point, Context &ctx = Context::current()) const {
        return detail::make<Rational>(ctx, zs_poly_evaluate, get(), detail::raw(point), point.size());
    }
    /// Bounds on the values in a bounded domain.
    Bounds range(const Domain &domain, Context &ctx = Context::current()) const {
        return detail::bounds(ctx, zs_poly_range, get(), domain.get());
    }

    Polynomial derivative(detail::Index index) const {
        return detail::make<Polynomial>(Context::current(), zs_poly_derivative, get(), index);
    }
    Polynomial scale(const Rational &factor) const {
        return detail::make<Polynomial>(Context::current(), zs_poly_scale, get(), factor.get());
    }
    Polynomial multiply(const Polynomial &other, Context &ctx = Context::current()) const {
        return detail::make<Polynomial>(ctx, zs_poly_mul, get(), other.get());
    }
    Polynomial pow(detail::Exactly<uint32_t> exponent, Context &ctx = Context::current()) const {
        return detail::make<Polynomial>(ctx, zs_poly_pow, get(), exponent);
    }
    /// The result has one variable fewer: the later ones move down.
    Polynomial fix(detail::Index index, const Rational &value, Context &ctx = Context::current()) const {
        return detail::make<Polynomial>(ctx, zs_poly_fix, get(), index, value.get());
    }
    Polynomial substitute(const std::vector<Polynomial> &values, Context &ctx = Context::current()) const {
        return detail::make<Polynomial>(ctx, zs_poly_substitute, get(), detail::raw(values), values.size());
    }
    /// Puts numerators[i] / denominator for variable i, and clears the denominator.
    Polynomial compose(const std::vector<Polynomial> &numerators, const Polynomial &denominator,
                       Context &ctx = Context::current()) const {
        return detail::make<Polynomial>(ctx, zs_poly_compose, get(), detail::raw(numerators), numerators.size(),
                                        denominator.get());
    }

    Polynomial gcd(const Polynomial &other, Context &ctx = Context::current()) const {
        return detail::make<Polynomial>(ctx, zs_poly_gcd, get(), other.get());
    }
    Polynomial square_free(Context &ctx = Context::current()) const {
        return detail::make<Polynomial>(ctx, zs_poly_square_free, get());
    }
    /// Empty if the divisor leaves a remainder.
    std::optional<Polynomial> divide_exact(const Polynomial &divisor, Context &ctx = Context::current()) const {
        return detail::maybe<Polynomial>(ctx, zs_poly_divide_exact, get(), divisor.get());
    }
    bool equals(const Polynomial &other) const {
        return detail::get<bool>(Context::current(), zs_poly_equals, get(), other.get());
    }
    bool equals_up_to_scale(const Polynomial &other) const {
        return detail::get<bool>(Context::current(), zs_poly_equals_up_to_scale, get(), other.get());
    }

    friend Polynomial operator-(const Polynomial &a) { return a.scale(-1); }
    friend Polynomial operator+(const Polynomial &a, const Rational &b) { return a + constant(0, b); }
    friend Polynomial operator+(const Rational &a, const Polynomial &b) { return constant(0, a) + b; }
    friend Polynomial operator-(const Polynomial &a, const Rational &b) { return a - constant(0, b); }
    friend Polynomial operator-(const Rational &a, const Polynomial &b) { return constant(0, a) - b; }
    friend Polynomial operator*(const Polynomial &a, const Rational &b) { return a.scale(b); }
    friend Polynomial operator*(const Rational &a, const Polynomial &b) { return b.scale(a); }
    friend Polynomial operator+(const Polynomial &a, const Polynomial &b) {
        return detail::make<Polynomial>(Context::current(), zs_poly_add, a.get(), b.get());
    }
    friend Polynomial operator-(const Polynomial &a, const Polynomial &b) {
        return detail::make<Polynomial>(Context::current(), zs_poly_sub, a.get(), b.get());
    }
    friend Polynomial operator*(const Polynomial &a, const Polynomial &b) {
        return detail::make<Polynomial>(Context::current(), zs_poly_mul, a.get(), b.get());
    }
    Polynomial &operator+=(const Polynomial &other) { return *this = *this + other; }
    Polynomial &operator-=(const Polynomial &other) { return *this = *this - other; }
    Polynomial &operator*=(const Polynomial &other) { return *this = *this * other; }
    friend bool operator==(const Polynomial &a, const Polynomial &b) { return a.equals(b); }
    friend bool operator!=(const Polynomial &a, const Polynomial &b) { return !a.equals(b); }
};

/// A system with the names of its variables and its domain.
class Problem : public Handle<zs_problem, zs_problem_free> {
public:
    using Handle::Handle;

    /// Reads the contents of a file in zeroset's format, or in that of msolve or PHCpack.
    static Problem parse(const std::string &bytes, Context &ctx = Context::current()) {
        return detail::make<Problem>(ctx, zs_problem_parse, bytes.data(), bytes.size());
    }

    std::vector<std::string> variables() const {
        std::vector<std::string> names;
        for (size_t index = 0; index < zs_problem_variables(get()); ++index)
            names.push_back(detail::text(Context::current(), zs_problem_name, get(), index));
        return names;
    }
    std::vector<Polynomial> polynomials() const {
        std::vector<Polynomial> polys;
        for (size_t index = 0; index < zs_problem_poly_count(get()); ++index)
            polys.push_back(detail::make<Polynomial>(Context::current(), zs_problem_poly, get(), index));
        return polys;
    }
    Domain domain() const { return detail::make<Domain>(Context::current(), zs_problem_domain, get()); }
};

} // namespace zeroset

#endif
