//! Linear least squares in which each equation has a few consecutive unknowns.
//!
//! Rotations keep a triangular band up to date, equation by equation, so nothing is squared and no matrix is stored.

/// The most unknowns in one equation.
pub(super) const BAND: usize = 8;

/// Solves for `N` right-hand sides at once.
pub(super) struct LeastSquares<const N: usize> {
    /// Row k starts at unknown k.
    rows: Vec<([f64; BAND], [f64; N])>,
}

impl<const N: usize> LeastSquares<N> {
    pub(super) fn new(unknowns: usize) -> Self {
        Self { rows: vec![([0.0; BAND], [0.0; N]); unknowns] }
    }

    /// Adds an equation whose factors start at the unknown `first`. Equations come in the order of their first unknowns.
    pub(super) fn add(&mut self, first: usize, mut factors: [f64; BAND], mut values: [f64; N]) {
        for (row, sums) in self.rows[first..].iter_mut().take(BAND) {
            let length = (row[0] * row[0] + factors[0] * factors[0]).sqrt();
            if length > 0.0 {
                let (cosine, sine) = (row[0] / length, factors[0] / length);
                for (kept, new) in row.iter_mut().zip(&mut factors).chain(sums.iter_mut().zip(&mut values)) {
                    (*kept, *new) = (cosine * *kept + sine * *new, cosine * *new - sine * *kept);
                }
            }
            factors.rotate_left(1);
            factors[BAND - 1] = 0.0;
        }
    }

    pub(super) fn solve(self) -> Vec<[f64; N]> {
        let mut solution = vec![[0.0; N]; self.rows.len()];
        for (index, (row, sums)) in self.rows.iter().enumerate().rev() {
            let known =
                |lane: usize| row[1..].iter().zip(&solution[index + 1..]).map(|(c, x)| c * x[lane]).sum::<f64>();
            solution[index] = std::array::from_fn(|lane| (sums[lane] - known(lane)) / row[0]);
        }
        solution
    }
}
