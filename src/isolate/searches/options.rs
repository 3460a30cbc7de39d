//! What a caller chooses about an approximate search.

use crate::macros::names;

/// One of the numerical solvers behind [`approximate_roots`](crate::approximate_roots).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Search {
    /// Béla's reduction of boxes to the intersection of spherical shells, alternating with subdivision.
    FatSpheres,
    /// Bartoszuk's bisection of simplices in Bernstein form.
    Bisection,
    /// Manocha and Canny's reduction of the u-resultant to an eigenvalue problem.
    Eigenvalue,
}

/// When [`Search::Bisection`] stops dividing a simplex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EndCondition {
    /// Every polynomial is within the tolerance of a hyperplane. The root is where those hyperplanes vanish.
    #[default]
    Thickness,
    /// No edge is longer than the tolerance. The root is the centroid.
    Diameter,
}

/// Which equations [`Search::FatSpheres`] combines into each sphere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Combination {
    /// All n.
    #[default]
    All,
    /// n - 1 of them, leaving out another for each sphere.
    AllButOne,
}

names!(Search, "a search method", FatSpheres => "fat-spheres", Bisection => "bisection", Eigenvalue => "eigenvalue");
names!(EndCondition, "an end condition", Thickness => "thickness", Diameter => "diameter");
names!(Combination, "a combination", All => "all", AllButOne => "all-but-one");

/// The settings of [`approximate_roots`](crate::approximate_roots).
#[derive(Clone, Debug, PartialEq)]
pub struct SearchOptions {
    pub(super) search: Search,
    pub(super) tolerance: f64,
    pub(super) end_condition: EndCondition,
    pub(super) combination: Combination,
    pub(super) box_limit: u64,
}

impl SearchOptions {
    /// The given solver with a tolerance of 1e-6 and a limit of a million boxes.
    pub fn new(search: Search) -> Self {
        Self {
            search,
            tolerance: 1e-6,
            end_condition: EndCondition::default(),
            combination: Combination::default(),
            box_limit: 1_000_000,
        }
    }

    /// Sets the diameter or thickness at which subdivision stops, and within which eigenvalue solutions count as one.
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets when bisection stops. The other solvers ignore it.
    #[must_use]
    pub fn with_end_condition(self, end_condition: EndCondition) -> Self {
        Self { end_condition, ..self }
    }

    /// Sets which equations make up each fat sphere. The other solvers ignore it.
    #[must_use]
    pub fn with_combination(self, combination: Combination) -> Self {
        Self { combination, ..self }
    }

    /// Sets how many boxes or simplices may be visited. Past that, as on a curve of roots, the search fails as too large.
    #[must_use]
    pub fn with_box_limit(self, box_limit: u64) -> Self {
        Self { box_limit, ..self }
    }
}
