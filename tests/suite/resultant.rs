//! Determinants and resultants, against cofactor expansion and the identities that characterize resultants.

use std::time::Duration;

use zeroset::ResultantMethod::{Auto, Bezout, Dixon, DixonMinor, Macaulay, Sparse, Sylvester};
use zeroset::{
    Context, EliminationOptions, ErrorKind, Integer, Interpolation, Polynomial, Rational, ResultantMethod, determinant,
    resultant,
};

struct Draw(u64);

impl Draw {
    fn below(&mut self, bound: u32) -> u32 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as u32 % bound
    }

    /// A non-zero fraction.
    fn number(&mut self, size: u32) -> Rational {
        let sign = 1 - 2 * self.below(2) as i32;
        Rational::from((1 + self.below(size), 1 + self.below(size.min(3)))) * sign
    }

    /// Up to `terms` terms, with the power of variable i at most `degrees[i]`.
    fn poly(&mut self, degrees: &[u32], terms: u32, size: u32) -> Polynomial {
        let term = |_| (degrees.iter().map(|&d| self.below(d + 1)).collect::<Vec<_>>(), self.number(size));
        Polynomial::from_terms(degrees.len(), (0..terms).map(term)).unwrap()
    }

    /// The given monomials in two variables, with coefficients that are linear in a third.
    fn on(&mut self, support: &[[u32; 2]]) -> Polynomial {
        let terms = support.iter().flat_map(|&[i, j]| [[i, j, 0], [i, j, 1]]);
        Polynomial::from_terms(3, terms.map(|e| (e, self.number(50)))).unwrap()
    }
}

fn cofactors(rows: &[Vec<Polynomial>]) -> Polynomial {
    let Some((first, rest)) = rows.split_first() else { return Polynomial::constant(0, 1) };
    first.iter().enumerate().rev().fold(Polynomial::constant(0, 0), |sum, (j, entry)| {
        let minor: Vec<_> = rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect();
        entry * cofactors(&minor) - sum
    })
}

fn every_option() -> [EliminationOptions; 4] {
    let options = EliminationOptions::new();
    [
        options.clone().with_interpolation(Interpolation::Dense),
        options.clone().with_interpolation(Interpolation::Zippel).with_failure_bound(1e-100),
        options.clone().with_failure_bound(0.0),
        options,
    ]
}

fn eliminate(polys: &[Polynomial], method: ResultantMethod) -> Polynomial {
    let variables: Vec<_> = (0..polys.len() - 1).collect();
    resultant(polys, &variables, method, &EliminationOptions::new(), &Context::new()).unwrap().polynomial().clone()
}

#[track_caller]
fn assert_equal_up_to_sign(a: &Polynomial, b: &Polynomial) {
    assert!(a == b || *a == -b, "{a:?} is not plus or minus {b:?}");
}

fn variables<const N: usize>() -> [Polynomial; N] {
    std::array::from_fn(|i| Polynomial::variable(N, i).unwrap())
}

#[test]
fn determinants_agree_with_cofactor_expansion() {
    let (ctx, mut draw) = (Context::new(), Draw(1));
    for round in 0..60 {
        let (size, degrees) = (round % 5, vec![2; round % 4]);
        let mut entry = || {
            let terms = draw.below(4);
            draw.poly(&degrees, terms, 1 << 30)
        };
        let rows: Vec<Vec<_>> = (0..size).map(|_| (0..size).map(|_| entry()).collect()).collect();
        for options in every_option() {
            let found = determinant(&rows, &options, &ctx).unwrap();
            assert_eq!(found.polynomial(), &cofactors(&rows));
            assert!(found.is_proved() || options.failure_bound() > 0.0);
            assert!(!found.is_proved() || found.interpolation() == Interpolation::Dense);
        }
    }
}

#[test]
fn linear_matrices_may_be_singular_in_any_part() {
    let (ctx, mut draw, [x, y, z]) = (Context::new(), Draw(2), variables());
    for round in 0..12 {
        let mut entry = |row: usize| {
            let constant = Polynomial::constant(3, if round % 2 == 0 { draw.number(99) } else { 0.into() });
            let parts = [&x, &y, &z].into_iter().take(if row < round % 4 { 1 } else { 3 });
            parts.fold(constant, |sum, variable| sum + variable.scale(&draw.number(99)))
        };
        let mut rows: Vec<Vec<_>> = (0..6).map(|row| (0..6).map(|_| entry(row)).collect()).collect();
        if round % 3 == 2 {
            rows[5] = rows[4].clone();
        }
        assert_eq!(determinant(&rows, &EliminationOptions::new(), &ctx).unwrap().polynomial(), &cofactors(&rows));
    }
}

#[test]
fn many_variables_are_interpolated_sparsely() {
    let rows: Vec<Vec<_>> = variables::<25>().chunks(5).map(<[_]>::to_vec).collect();
    let found = determinant(&rows, &EliminationOptions::new(), &Context::new()).unwrap();
    assert_eq!((found.polynomial(), found.interpolation()), (&cofactors(&rows), Interpolation::Zippel));
}

#[test]
fn remaindering_stops_early_only_if_allowed() {
    let (ctx, [x, y]) = (Context::new(), variables());
    let huge = Rational::from(Integer::from(Integer::u_pow_u(3, 1000)));
    let rows = [[x.clone(), y.clone()], [x.scale(&huge) + &y, y.scale(&huge) + &x]];
    let early = determinant(&rows, &EliminationOptions::new(), &ctx).unwrap();
    let proved = determinant(&rows, &EliminationOptions::new().with_failure_bound(0.0), &ctx).unwrap();
    assert_eq!((early.polynomial(), early.is_proved(), early.primes()), (&(&x * &x - &y * &y), false, 1));
    assert_eq!((proved.polynomial(), proved.is_proved()), (early.polynomial(), true));
    assert!(proved.primes() > 25);
}

/// Modulo each of the first primes the answer looks settled, and a term looks absent.
#[test]
fn checks_catch_coefficients_that_the_first_primes_divide() {
    let (mut prime, mut product) = (Integer::from(1u64 << 62), Integer::from(1));
    for _ in 0..8 {
        prime.prev_prime_mut();
        product *= &prime;
    }
    let [t, x, y] = variables();
    let entry = &x + (&x * &y).scale(&product.clone().into());
    for options in every_option() {
        assert_eq!(determinant(&[[entry.clone()]], &options, &Context::new()).unwrap().polynomial(), &entry);
        let polys = [t.scale(&product.clone().into()) - &x, &t - &y];
        let found = resultant(&polys, &[0], Sylvester, &options, &Context::new()).unwrap();
        assert_eq!(found.polynomial(), &(&x - y.scale(&product.clone().into())));
    }
}

#[test]
fn methods_for_one_variable_give_the_sylvester_determinant() {
    let mut draw = Draw(3);
    for round in 0..40 {
        let polys = [round % 4, 1 + round % 3].map(|degree| draw.poly(&[degree, 2, 1], 5, 1000));
        let (m, n) = (polys[0].degree_in(0), polys[1].degree_in(0));
        let row = |poly: &Polynomial, top: usize| {
            let coefficient = |column: usize| {
                let terms = poly.terms().filter(|(e, _)| e[0] as usize + column == top);
                Polynomial::from_terms(3, terms.map(|(e, c)| ([0, e[1], e[2]], c))).unwrap()
            };
            (0..m + n).map(coefficient).collect::<Vec<_>>()
        };
        let rows: Vec<_> = (0..n).map(|i| row(&polys[0], m + i)).chain((0..m).map(|i| row(&polys[1], n + i))).collect();
        let expected = cofactors(&rows) + Polynomial::constant(3, 0);
        for method in [Auto, Sylvester, Bezout, Macaulay] {
            assert_eq!(eliminate(&polys, method), expected, "{method:?} in round {round}");
        }
        if m == n && m > 0 {
            assert_equal_up_to_sign(&eliminate(&polys, Dixon), &expected);
        }
    }
}

/// The resultant of products of linear forms is the product of the determinants of all choices of factors. Where the
/// first polynomials lack their own variables, Macaulay's denominator is identically zero.
#[test]
fn macaulay_is_multiplicative_even_where_its_denominator_vanishes() {
    let (mut draw, [x, y, _]) = (Draw(4), variables());
    for round in 0..12 {
        let mut form = |poly: usize| {
            let coefficient =
                |i| if round % 2 == 0 && i == poly { Polynomial::constant(3, 0) } else { draw.on(&[[0, 0]]) };
            (0..3).map(coefficient).collect::<Vec<_>>()
        };
        let factors: Vec<Vec<_>> = (0..3).map(|i| (0..1 + (round + i) % 3).map(|_| form(i)).collect()).collect();
        let multiply = |forms: &Vec<Vec<Polynomial>>| {
            forms.iter().fold(Polynomial::constant(3, 1), |p, c| p * (&c[0] * &x + &c[1] * &y + &c[2]))
        };
        let mut expected = Polynomial::constant(3, 1);
        for (a, b) in factors[0].iter().flat_map(|a| factors[1].iter().map(move |b| (a, b))) {
            expected = factors[2].iter().fold(expected, |p, c| p * cofactors(&[a.clone(), b.clone(), c.clone()]));
        }
        assert!(!expected.is_zero());
        assert_eq!(eliminate(&factors.iter().map(multiply).collect::<Vec<_>>(), Macaulay), expected);
    }
}

#[test]
fn the_sparse_resultant_is_macaulays_on_triangles_and_dixons_on_boxes() {
    let mut draw = Draw(5);
    let grid = |m, n| (0..=m).flat_map(move |i| (0..=n).map(move |j| [i, j]));
    for degrees in [[1, 1, 1], [2, 1, 3], [2, 2, 2]] {
        let polys = degrees.map(|d| draw.on(&grid(d, d).filter(|e| e[0] + e[1] <= d).collect::<Vec<_>>()));
        assert_equal_up_to_sign(&eliminate(&polys, Sparse), &eliminate(&polys, Auto));
    }
    for (m, n) in [(1, 1), (2, 1), (2, 3)] {
        let polys = [0; 3].map(|_| draw.on(&grid(m, n).collect::<Vec<_>>()));
        assert!(eliminate(&polys, Macaulay).is_zero() && !eliminate(&polys, Dixon).is_zero());
        assert_equal_up_to_sign(&eliminate(&polys, Sparse), &eliminate(&polys, Auto));
    }
    let trilinear = [0; 4].map(|_| draw.poly(&[1, 1, 1, 1], 200, 1000));
    assert_equal_up_to_sign(&eliminate(&trilinear, Sparse), &eliminate(&trilinear, Dixon));
}

/// Coefficients of absolute value 1 often make the extraneous factor vanish.
#[test]
fn the_sparse_resultant_is_multiplicative() {
    let (ctx, options, mut draw) = (Context::new(), EliminationOptions::new(), Draw(6));
    let mut non_zero = 0;
    for round in 0..150 {
        let n = if round % 10 == 9 { 3 } else { 2 };
        let degrees = if n == 3 { vec![1, 1, 1] } else { vec![2, 2] };
        let mut polys: Vec<_> = (0..n + 2).map(|_| draw.poly(&degrees, 2 + round % 4, 1 + round % 2 * 99)).collect();
        let (a, b) = (polys.pop().unwrap(), polys.pop().unwrap());
        let with = |poly: &Polynomial| {
            let mut system = polys.clone();
            system.insert(round as usize % (n + 1), poly.clone());
            resultant(&system, &[0, 1, 2][..n], Sparse, &options, &ctx).map(|found| found.polynomial().clone())
        };
        match (with(&a), with(&b)) {
            (Ok(first), Ok(second)) => {
                non_zero += usize::from(!(&first * &second).is_zero());
                assert_equal_up_to_sign(&with(&(&a * &b)).unwrap(), &(first * second));
            }
            (Err(error), _) | (_, Err(error)) => assert_eq!(error.kind(), ErrorKind::Invalid, "{error}"),
        }
    }
    assert!(non_zero > 80, "{non_zero}");
}

#[test]
fn a_minor_of_dixons_matrix_is_a_multiple_of_the_resultant() {
    let (ctx, mut draw) = (Context::new(), Draw(7));
    let conics = [0; 3].map(|_| draw.on(&[[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]]));
    let minor = eliminate(&conics, DixonMinor);
    assert!(eliminate(&conics, Dixon).is_zero() && !minor.is_zero());
    assert!(minor.divide_exact(&eliminate(&conics, Macaulay), &ctx).unwrap().is_some());
    let through_origin = [0; 3].map(|_| draw.on(&[[1, 0], [0, 1], [2, 0], [0, 2]]));
    let refused = resultant(&through_origin, &[0, 1], DixonMinor, &EliminationOptions::new(), &ctx);
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Undecided);
}

#[test]
fn threads_do_not_change_the_answer() {
    let mut draw = Draw(8);
    let polys = [0; 2].map(|_| draw.poly(&[4, 2, 2], 8, 1 << 30));
    let mut parallel = Context::new();
    parallel.set_threads(3);
    for options in every_option() {
        let [one, three] =
            [&Context::new(), &parallel].map(|ctx| resultant(&polys, &[0], Bezout, &options, ctx).unwrap());
        assert_eq!(one, three);
    }
}

#[test]
fn bad_requests_name_their_cause() {
    let (ctx, options, [x, y, z]) = (Context::new(), EliminationOptions::new(), variables());
    let three = [&x + &y, &x - &y, &x * &y + &z];
    let fails = |polys: &[Polynomial], eliminate: &[usize], method, options: &EliminationOptions, cause: &str| {
        let error = resultant(polys, eliminate, method, options, &ctx).unwrap_err();
        assert!(error.kind() == ErrorKind::Invalid && error.to_string().contains(cause), "{error}");
    };
    fails(&three, &[], Auto, &options, "needs a variable");
    fails(&three, &[0], Auto, &options, "takes 2 polynomials");
    fails(&three, &[0, 3], Auto, &options, "no variable 3");
    fails(&three, &[1, 1], Auto, &options, "twice");
    fails(&three, &[0, 1], Bezout, &options, "eliminates one variable");
    fails(&three[..2], &[2], Dixon, &options, "occurs in none");
    fails(&[x.clone(), y.clone(), z.clone()], &[0, 1], Sparse, &options, "no sparse resultant");
    fails(&three, &[0, 1], Auto, &options.clone().with_failure_bound(f64::NAN), "failure bound");
    fails(&three, &[0, 1], Auto, &every_option()[1].clone().with_failure_bound(0.0), "Zippel");
    assert!(determinant(&[[x, y]], &options, &ctx).unwrap_err().to_string().contains("row 0 has 2 entries"));
}

#[test]
fn large_problems_meet_the_limits() {
    let (mut ctx, mut draw) = (Context::new(), Draw(9));
    let polys = [0; 4].map(|_| draw.poly(&[40, 40, 40, 3], 30, 100));
    for method in [Macaulay, Dixon] {
        let error = resultant(&polys, &[0, 1, 2], method, &EliminationOptions::new(), &ctx).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge);
    }
    ctx.set_time_limit(Some(Duration::from_millis(20)));
    let error = resultant(&polys[..2], &[0], Sylvester, &EliminationOptions::new(), &ctx).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TimeLimit);
}
