//! Which variables occur in which equations, and the smaller systems that this splits a system into.
//!
//! A square system can have a regular root only if each variable can be matched with an equation of its own. A variable
//! then depends on the other variables of its equation, and the groups that depend on each other in a circle are the
//! blocks of a triangular form (Dulmage and Mendelsohn, "Coverings of bipartite graphs"). The blocks are the same for
//! every matching.

use std::collections::VecDeque;

use crate::poly::MPoly;

/// Some of a system's variables and equations, each by rising index.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) variables: Vec<usize>,
    pub(crate) equations: Vec<usize>,
}

/// The variables of each equation, and the equations of each variable.
pub(crate) struct Incidence {
    variables: Vec<Vec<usize>>,
    equations: Vec<Vec<usize>>,
}

impl Incidence {
    pub(crate) fn new<'a>(polys: impl IntoIterator<Item = &'a MPoly>, vars: usize) -> Self {
        let mut incidence = Self { variables: Vec::new(), equations: vec![Vec::new(); vars] };
        let mut powers = vec![0; vars];
        for (equation, poly) in polys.into_iter().enumerate() {
            powers.fill(0);
            for (exponents, _) in poly.terms() {
                powers.iter_mut().zip(exponents).for_each(|(seen, power)| *seen |= power);
            }
            let variables: Vec<usize> = (0..vars).filter(|&var| powers[var] != 0).collect();
            variables.iter().for_each(|&var| incidence.equations[var].push(equation));
            incidence.variables.push(variables);
        }
        incidence
    }

    pub(crate) fn variables_of(&self, equation: usize) -> &[usize] {
        &self.variables[equation]
    }

    pub(crate) fn equations_of(&self, var: usize) -> &[usize] {
        &self.equations[var]
    }

    /// An equation of its own for each variable, if there is such a choice. Earlier equations are preferred.
    pub(crate) fn matching(&self) -> Option<Vec<usize>> {
        let vars = self.equations.len();
        let (mut equation_of, mut variable_of) = (vec![None; vars], vec![None; self.variables.len()]);
        // For each variable, the equation whose turn it was when the variable was last reached, and from where.
        let mut reached = vec![(usize::MAX, 0); vars];
        for start in 0..self.variables.len() {
            let (mut pending, mut free) = (VecDeque::from([start]), None);
            while let (None, Some(equation)) = (free, pending.pop_front()) {
                for &var in &self.variables[equation] {
                    if reached[var].0 != start {
                        reached[var] = (start, equation);
                        pending.extend(equation_of[var]);
                        free = free.or(equation_of[var].is_none().then_some(var));
                    }
                }
            }
            // Each equation on the path takes the variable that was reached from it, and gives up its own.
            while let Some(var) = free {
                equation_of[var] = Some(reached[var].1);
                free = variable_of[reached[var].1].replace(var);
            }
        }
        equation_of.into_iter().collect()
    }

    /// The square blocks of a square system, in an order in which each involves only its own variables and earlier
    /// ones. `None` if the Jacobian is singular whatever the coefficients are.
    pub(crate) fn triangular_blocks(&self) -> Option<Vec<Block>> {
        let matching = self.matching()?;
        let mut dependents = vec![Vec::new(); matching.len()];
        for (var, &equation) in matching.iter().enumerate() {
            self.variables[equation].iter().for_each(|&needed| dependents[needed].push(var));
        }
        // Kosaraju's algorithm: of the variables that are left, the last to finish depends on none outside its block.
        let mut taken = vec![false; matching.len()];
        let order = finishing_order(&dependents);
        let blocks = order.into_iter().rev().map(|var| self.needs_of(&[var], &matching, &mut taken));
        Some(blocks.filter(|block| !block.variables.is_empty()).collect())
    }

    /// The least square subsystem of a square system that determines the `wanted` variables. `None` as for
    /// [`triangular_blocks`](Self::triangular_blocks).
    pub(crate) fn closure(&self, wanted: &[usize]) -> Option<Block> {
        let matching = self.matching()?;
        Some(self.needs_of(wanted, &matching, &mut vec![false; matching.len()]))
    }

    /// Takes the `wanted` variables and all that they depend on, leaving out those that are taken already.
    fn needs_of(&self, wanted: &[usize], matching: &[usize], taken: &mut [bool]) -> Block {
        let (mut block, mut pending) = (Block::default(), wanted.to_vec());
        while let Some(var) = pending.pop() {
            if !std::mem::replace(&mut taken[var], true) {
                block.variables.push(var);
                block.equations.push(matching[var]);
                pending.extend(&self.variables[matching[var]]);
            }
        }
        block.sorted()
    }

    /// The parts that share no variable. A variable that occurs nowhere is a part without equations, and a constant
    /// equation is in no part.
    pub(crate) fn components(&self) -> Vec<Block> {
        let (mut variable_taken, mut equation_taken) =
            (vec![false; self.equations.len()], vec![false; self.variables.len()]);
        let mut components = Vec::new();
        for start in 0..self.equations.len() {
            let (mut block, mut pending) = (Block::default(), vec![start]);
            while let Some(var) = pending.pop() {
                if std::mem::replace(&mut variable_taken[var], true) {
                    continue;
                }
                block.variables.push(var);
                for &equation in &self.equations[var] {
                    if !std::mem::replace(&mut equation_taken[equation], true) {
                        block.equations.push(equation);
                        pending.extend(&self.variables[equation]);
                    }
                }
            }
            if !block.variables.is_empty() {
                components.push(block.sorted());
            }
        }
        components
    }
}

impl Block {
    /// All of some blocks that share nothing.
    pub(crate) fn union(blocks: &[Self]) -> Self {
        let variables = blocks.iter().flat_map(|block| &block.variables).copied().collect();
        Self { variables, equations: blocks.iter().flat_map(|block| &block.equations).copied().collect() }.sorted()
    }

    /// A polynomial in which only the block's variables occur, in those alone.
    pub(crate) fn own(&self, poly: &MPoly) -> MPoly {
        poly.renamed(self.variables.len(), |var| {
            self.variables.binary_search(&var).expect("the block has the variable")
        })
    }

    fn sorted(mut self) -> Self {
        self.variables.sort_unstable();
        self.equations.sort_unstable();
        self
    }
}

/// The vertices of a directed graph, in the order in which a depth-first search is done with them.
fn finishing_order(successors: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; successors.len()]);
    for start in 0..successors.len() {
        if std::mem::replace(&mut seen[start], true) {
            continue;
        }
        let mut path = vec![(start, successors[start].iter())];
        while let Some((vertex, untried)) = path.last_mut() {
            match untried.find(|&&next| !seen[next]) {
                Some(&next) => {
                    seen[next] = true;
                    path.push((next, successors[next].iter()));
                }
                None => {
                    order.push(*vertex);
                    path.pop();
                }
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;

    fn sum_of(vars: usize, members: impl IntoIterator<Item = usize>) -> MPoly {
        members.into_iter().fold(MPoly::zero(vars), |sum, var| &sum + &MPoly::variable(vars, var))
    }

    #[test]
    fn planted_blocks_are_found_in_an_order_that_can_be_solved() {
        let mut rng = Rng::new(1);
        for _ in 0..200 {
            let sizes: Vec<usize> = (0..1 + rng.below(6)).map(|_| 1 + rng.below(4) as usize).collect();
            let n = sizes.iter().sum();
            let mut names: Vec<usize> = (0..n).collect();
            (1..n).for_each(|i| names.swap(i, rng.below(i as u64 + 1) as usize));
            let (mut polys, mut planted) = (Vec::new(), Vec::new());
            for size in sizes {
                let first = polys.len();
                for i in 0..size {
                    let members = [first + i, first + (i + 1) % size, rng.below(first as u64 + 1) as usize];
                    polys.insert(rng.below(polys.len() as u64 + 1) as usize, sum_of(n, members.map(|k| names[k])));
                }
                planted.push(Block { variables: names[first..first + size].to_vec(), equations: vec![] }.sorted());
            }
            let incidence = Incidence::new(&polys, n);
            let mut known: Vec<usize> = Vec::new();
            for block in incidence.triangular_blocks().unwrap() {
                assert!(planted.iter().any(|wanted| wanted.variables == block.variables));
                known.extend(&block.variables);
                assert!(block.equations.iter().flat_map(|&e| incidence.variables_of(e)).all(|var| known.contains(var)));
                let closure = incidence.closure(&block.variables[..1]).unwrap();
                assert!(closure.variables.iter().all(|var| known.contains(var)));
                assert!(block.equations.iter().all(|equation| closure.equations.contains(equation)));
            }
            assert_eq!(known.len(), n);
        }
    }

    #[test]
    fn a_variable_without_an_equation_is_a_component_and_spoils_the_matching() {
        let incidence = Incidence::new(&[sum_of(4, [0, 3]), sum_of(4, [1]), sum_of(4, [3]), sum_of(4, [0])], 4);
        let parts: Vec<_> = incidence.components().into_iter().map(|part| (part.variables, part.equations)).collect();
        assert_eq!(parts, [(vec![0, 3], vec![0, 2, 3]), (vec![1], vec![1]), (vec![2], vec![])]);
        assert!(incidence.matching().is_none());
    }
}
