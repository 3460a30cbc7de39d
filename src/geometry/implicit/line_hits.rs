//! Where lines through one point meet a patch, modulo a prime.
//!
//! With the point moved to the origin, the line of direction (u, v, 1) meets the patch where f = X - u Z and
//! g = Y - v Z vanish. Their resultant in t has a factor that is the same for every line, from the base points. At each
//! root s of the other factor, the first subresultant gives t, and so the place W / Z on the line. No assumption about
//! the base points is needed, and every place found is a true point of the image's closure.

use crate::Result;
use crate::arith::{Field, Residue, Rng};
use crate::context::Budget;
use crate::eliminate::symbolic::linear;
use crate::poly::interpolation::{Degrees, random_point};
use crate::poly::{MPoly, modular};

/// A polynomial in s, lowest power first.
type Dense = Vec<Residue>;

pub(super) struct Sections {
    field: Field,
    base: Vec<Residue>,
    /// For each of X, Y, Z and W, the coefficient of each power of t.
    parts: [Vec<Dense>; 4],
    /// For each node s and each power of t, that coefficient's value in X, Y and Z.
    table: Vec<[Residue; 3]>,
    interpolator: modular::Interpolator,
    /// Mixing f and g gives both the full degree in t.
    mixing: Vec<Residue>,
    base_factor: Dense,
    degree: usize,
}

impl Sections {
    /// Prepares for the lines through a random point; `None` after an unlucky choice.
    pub(super) fn new(map: &[MPoly], field: &Field, rng: &mut Rng, budget: &Budget) -> Result<Option<Self>> {
        // Points that share their s have no subresultant of degree one. A shear parts them, but raises the degrees.
        for shear in [Residue::ZERO, field.unsigned(rng.word())] {
            let mut sections = Self::tabulate(map, field, shear, rng, budget)?;
            let [first, second] = [0, 1].map(|_| random_point(field, 2, rng));
            let (Some([a, ..]), Some([b, ..])) =
                (sections.eliminate(&first, budget)?, sections.eliminate(&second, budget)?)
            else {
                continue;
            };
            sections.base_factor = modular::gcd(field, a, b);
            if let Some(places) = sections.places(&first, budget)? {
                sections.degree = places.len() - 1;
                return Ok(Some(sections));
            }
        }
        Ok(None)
    }

    /// Puts s + shear t for s, and moves a random point to the origin.
    fn tabulate(map: &[MPoly], field: &Field, shear: Residue, rng: &mut Rng, budget: &Budget) -> Result<Self> {
        let degrees = Degrees::covering(2, map);
        let (in_s, in_t) = (degrees.each[0], if shear.is_zero() { degrees.each[1] } else { degrees.total });
        let nodes = (2 * in_s * in_t).min(degrees.total.pow(2)) + 1;
        budget.reserve(32.0 * (nodes as f64).powi(2), "intersecting a patch with a line")?;
        let mut parts = [0; 4].map(|_| vec![vec![Residue::ZERO; in_s + 1]; in_t + 1]);
        let mut powers = vec![vec![field.one()]];
        for i in 0..in_s {
            powers.push(modular::mul(field, &powers[i], &[shear, field.one()]));
        }
        for (part, poly) in parts.iter_mut().zip(map) {
            for (e, c) in poly.terms() {
                let (i, j, c) = (e[0] as usize, e[1] as usize, field.integer(c));
                for (k, &weight) in powers[i].iter().enumerate().filter(|(_, weight)| !weight.is_zero()) {
                    part[j + i - k][k] = field.add(part[j + i - k][k], field.mul(c, weight));
                }
            }
        }
        let base = random_point(field, 3, rng);
        let [x, y, z, w] = &mut parts;
        w.iter_mut().for_each(modular::trim);
        for (part, &offset) in [x, y, z].into_iter().zip(&base) {
            part.iter_mut().zip(&*w).for_each(|(c, w)| modular::add_multiple(field, c, field.neg(offset), w));
        }
        let interpolator = modular::Interpolator::new(field, field.unsigned(rng.word()), nodes);
        let mut table = Vec::new();
        for &s in interpolator.nodes() {
            budget.check()?;
            table.extend((0..=in_t).map(|j| [0, 1, 2].map(|i| modular::evaluate(field, &parts[i][j], s))));
        }
        let mixing = random_point(field, 2, rng);
        Ok(Self { field: *field, base, parts, table, interpolator, mixing, base_factor: Vec::new(), degree: 0 })
    }

    /// The point that the lines pass through.
    pub(super) fn base(&self) -> &[Residue] {
        &self.base
    }

    /// The number of distinct points on one line: the degree of the surface, unless a choice was unlucky.
    pub(super) fn degree(&self) -> usize {
        self.degree
    }

    /// The monic polynomial whose roots are the distinct r for which base + (u, v, 1) / r was found on the patch.
    pub(super) fn places(&self, direction: &[Residue], budget: &Budget) -> Result<Option<Dense>> {
        let field = &self.field;
        let Some([resultant, constant, slope]) = self.eliminate(direction, budget)? else { return Ok(None) };
        let (mut h, rest) = modular::div_rem(field, &resultant, &self.base_factor);
        if !rest.is_empty() || h.len() < 2 {
            return Ok(None);
        }
        modular::make_monic(field, &mut h);
        let times = |a: &[Residue], b: &[Residue]| budget.check().map(|()| modular::mul_mod(field, a, b, &h));

        // Horner's rule at t = -constant / slope, times a power of the slope that cancels in the quotient.
        let (mut z, mut w, mut power) = (Vec::new(), Vec::new(), vec![field.one()]);
        for j in (0..self.parts[2].len()).rev() {
            for (value, part) in [(&mut z, &self.parts[2]), (&mut w, &self.parts[3])] {
                let mut sum = modular::mul(field, &part[j], &power);
                modular::add_multiple(field, &mut sum, field.signed(-1), &modular::mul(field, value, &constant));
                *value = modular::div_rem(field, &sum, &h).1;
            }
            if j > 0 {
                power = times(&power, &slope)?;
            }
        }
        let Some(inverse) = negated_inverse(field, z, &h, budget)? else { return Ok(None) };

        let size = h.len() - 1;
        let mut matrix = times(&w, &inverse)?;
        matrix.resize(size, Residue::ZERO);
        for row in 1..size {
            budget.check()?;
            let top = matrix[row * size - 1];
            for k in 0..size {
                let shifted = if k == 0 { Residue::ZERO } else { matrix[(row - 1) * size + k - 1] };
                matrix.push(field.sub(shifted, field.mul(top, h[k])));
            }
        }
        let repeated = linear::characteristic(field, &mut matrix, size, budget)?;
        let common = modular::gcd(field, repeated.clone(), modular::derivative(field, &repeated));
        Ok(Some(modular::div_rem(field, &repeated, &common).0))
    }

    /// The non-zero resultant of f and g in t, and the two coefficients of their first subresultant.
    fn eliminate(&self, direction: &[Residue], budget: &Budget) -> Result<Option<[Dense; 3]>> {
        let field = &self.field;
        let (mut f, mut g, mut first_degrees, mut degrees) = (Vec::new(), Vec::new(), None, Vec::new());
        let (mut results, mut denominators) = ([Vec::new(), Vec::new(), Vec::new()], Vec::new());
        for node in self.table.chunks_exact(self.parts[0].len()) {
            budget.check()?;
            f.clear();
            g.clear();
            for &[x, y, z] in node {
                let (a, b) = (field.sub(x, field.mul(direction[0], z)), field.sub(y, field.mul(direction[1], z)));
                f.push(field.add(a, field.mul(self.mixing[0], b)));
                g.push(field.add(b, field.mul(self.mixing[1], a)));
            }
            let Some((values, below)) = subresultants(field, &mut f, &mut g, &mut degrees) else { return Ok(None) };
            if *first_degrees.get_or_insert_with(|| degrees.clone()) != degrees {
                return Ok(None);
            }
            results.iter_mut().zip(values).for_each(|(result, value)| result.push(value));
            denominators.extend(below);
        }
        field.inv_all(&mut denominators);
        for (k, result) in results.iter_mut().enumerate() {
            budget.check()?;
            let inverses = denominators.iter().skip(k.min(1)).step_by(2);
            result.iter_mut().zip(inverses).for_each(|(value, &inverse)| *value = field.mul(*value, inverse));
            self.interpolator.interpolate(result);
            modular::trim(result);
        }
        Ok(Some(results))
    }
}

/// The resultant and the first subresultant of two polynomials of the same positive degree, and the denominator of
/// each. Their signs depend on the degrees of the remainders alone, which go to `degrees`. `None` unless these end in
/// 1 and 0.
///
/// For the remainder r of a by b, the jth subresultant of a and b is that of b and r times b's leading coefficient to
/// the drop in degree from a to r. It has degree deg b - j in r, which undoes the scaling of pseudo-division.
fn subresultants<'a>(
    field: &Field,
    mut a: &'a mut [Residue],
    mut b: &'a mut [Residue],
    degrees: &mut Vec<usize>,
) -> Option<([Residue; 3], [Residue; 2])> {
    degrees.clear();
    if a.last()?.is_zero() || b.last()?.is_zero() {
        return None;
    }
    let (mut above, mut below, mut first) = (field.one(), [field.one(); 2], None);
    while let [_, .., lead] = *b {
        let (m, n) = (a.len() - 1, b.len() - 1);
        if n == 1 {
            let scale = field.mul(above, field.pow(lead, m.saturating_sub(2) as u64));
            first = Some([field.mul(scale, b[0]), field.mul(scale, lead)]);
        }
        for top in (n..=m).rev() {
            let factor = field.neg(a[top]);
            modular::scale(field, &mut a[..top - n], lead);
            a[top - n..top].iter_mut().zip(&*b).for_each(|(x, &y)| *x = field.mul_add_mul(*x, lead, y, factor));
        }
        let d = a[..n].iter().rposition(|c| !c.is_zero())?;
        let scaling = field.pow(lead, (m - n + 1) as u64);
        let shared = field.pow(scaling, n as u64 - 1);
        above = field.mul(above, field.pow(lead, (m - d) as u64));
        below = [field.mul(below[0], field.mul(shared, scaling)), field.mul(below[1], shared)];
        degrees.push(d);
        (a, b) = (b, &mut a[..=d]);
    }
    let [constant, slope] = first?;
    Some(([field.mul(above, b[0]), constant, slope], below))
}

/// Minus the inverse of `a` modulo `h`, if they are coprime. Cross-multiplying leaves one inversion in the field.
fn negated_inverse(field: &Field, a: Dense, h: &[Residue], budget: &Budget) -> Result<Option<Dense>> {
    // In each pair, the first polynomial is congruent to the second times a.
    let (mut upper, mut lower) = ([h.to_vec(), Vec::new()], [a, vec![field.one()]]);
    while let [_, .., lead] = lower[0][..] {
        budget.check()?;
        while let Some(shift) = upper[0].len().checked_sub(lower[0].len()) {
            let factor = field.neg(upper[0][upper[0].len() - 1]);
            for (target, source) in upper.iter_mut().zip(&lower) {
                target.resize(target.len().max(shift + source.len()), Residue::ZERO);
                let (before, rest) = target.split_at_mut(shift);
                let (aligned, after) = rest.split_at_mut(source.len());
                aligned.iter_mut().zip(source).for_each(|(x, &y)| *x = field.mul_add_mul(*x, lead, y, factor));
                modular::scale(field, before, lead);
                modular::scale(field, after, lead);
                modular::trim(target);
            }
        }
        std::mem::swap(&mut upper, &mut lower);
    }
    let [unit, mut inverse] = lower;
    Ok(unit.first().map(|&unit| {
        modular::scale(field, &mut inverse, field.neg(field.inv(unit)));
        inverse
    }))
}
