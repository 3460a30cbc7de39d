//! With a gap, gathers the balls and the free ends of chains into vertices.
//!
//! Balls and ends that touch form a *cluster*. A chain that passes through a cluster is cut there, unless the cluster is
//! only a bulge on it. A chain that is no more than part of a singular point turns into balls. These steps repeat until
//! neither changes anything.

use std::collections::BTreeMap;

use super::super::Vector;
use super::super::fragment::{Ball, Fragment, Site};
use super::super::layout::{Corner, Layout};
use super::super::sets::Sets;
use super::super::task::Task;
use super::super::vertex::site_point;
use super::approach::{approaches, neighbours};
use super::chains::Chain;
use super::regions::Regions;
use crate::Result;
use crate::arith::rounding::safe;
use crate::geometry::spline::{Bounds, BoxTree};

const MOST_ROUNDS: usize = 256;

/// A point of a chain: the chain, the place of a piece in it, and a parameter of that piece.
type Spot = (usize, usize, f64);

#[derive(Default)]
struct Cluster {
    balls: Vec<Ball>,
    /// Each is a chain, and 0 for its start or 1 for its end. Their own tubes cover them.
    ends: Vec<(usize, usize)>,
    /// The centre of a box around it all.
    centre: Vector,
    /// The nearest spot to the centre, for each time that a chain passes through.
    passes: Vec<Spot>,
}

struct Gathering<'a> {
    task: &'a Task<'a>,
    chains: Vec<Chain>,
    balls: Vec<Ball>,
}

pub(super) fn lay_out(task: &Task, chains: Vec<Chain>, balls: Vec<Ball>, regions: Option<&Regions>) -> Result<Layout> {
    let mut gathering = Gathering { task, chains, balls };
    gathering.contract(|_, chain| chain.is_minor(task));
    gathering.mark_crossings()?;
    let mut clusters = Vec::new();
    for _ in 0..MOST_ROUNDS {
        clusters = gathering.clusters()?;
        if !gathering.cut(&clusters) && !gathering.contract_inner(&clusters) {
            return gathering.finish(clusters, regions);
        }
    }
    Err(task.stalled("the curves of the intersection tangle within the gap", clusters[0].centre))
}

impl Gathering<'_> {
    /// Turns some chains into balls, and says whether there were any.
    fn contract(&mut self, is_chosen: impl Fn(usize, &Chain) -> bool) -> bool {
        let count = self.chains.len();
        for (index, chain) in std::mem::take(&mut self.chains).into_iter().enumerate() {
            if !is_chosen(index, &chain) {
                self.chains.push(chain);
                continue;
            }
            for piece in &chain.pieces {
                // Round balls keep a cluster from reaching curves that only pass by.
                let count = (0.25 * piece.length() / piece.thickness).ceil().clamp(1.0, 16.0);
                let range = |k: u32| [k, k + 1].map(|k| 2.0 * f64::from(k) / count - 1.0);
                self.balls.extend((0..count as u32).map(|k| piece.part(range(k)).to_ball()));
            }
        }
        self.chains.len() < count
    }

    /// Puts a ball where two chains cross without a break in either, as they do where a surface passes through itself.
    fn mark_crossings(&mut self) -> Result<()> {
        let (chains, balls, gap) = (&self.chains, &mut self.balls, self.task.lengths.gap);
        approaches(
            self.task,
            chains,
            |_, _| 2.0 * gap,
            |[a, b], points| {
                if a.0 != b.0 || a.1.abs_diff(b.1) > 1 {
                    balls.push(Ball { centre: 0.5 * (points[0] + points[1]), radius: 2.0 * gap, site: None });
                }
                Ok(())
            },
        )
    }

    fn end_ball(&self, (chain, end): (usize, usize)) -> Ball {
        let (piece, t) = self.chains[chain].end(end);
        Ball { centre: piece.at(t), radius: piece.radius + self.task.lengths.gap, site: Some(piece.site(t)) }
    }

    fn clusters(&self) -> Result<Vec<Cluster>> {
        let open = self.chains.iter().enumerate().filter(|(_, chain)| !chain.is_closed);
        let ends: Vec<_> = open.flat_map(|(index, _)| [(index, 0), (index, 1)]).collect();
        let all: Vec<Ball> = ends.iter().map(|&end| self.end_ball(end)).chain(self.balls.iter().copied()).collect();
        let (gap, mut sets) = (self.task.lengths.gap, Sets::new(all.len()));
        // The two ends of a short, thick chain are not one vertex for that.
        let are_twins = |a: usize, b: usize| {
            a.max(b) < ends.len() && ends[a].0 == ends[b].0 && self.chains[ends[a].0].pieces.len() == 1
        };
        for (a, others) in
            neighbours(self.task, all.iter().map(|ball| ball.bounds().widened(gap)))?.into_iter().enumerate()
        {
            for b in others.into_iter().filter(|&b| b > a && !are_twins(a, b)) {
                if (all[a].centre - all[b].centre).norm() <= all[a].radius + all[b].radius + 2.0 * gap {
                    sets.join(a, b);
                }
            }
        }
        let mut members = BTreeMap::<usize, Vec<usize>>::new();
        (0..all.len()).for_each(|index| members.entry(sets.root(index)).or_default().push(index));
        let chains = self.chains.iter().enumerate();
        let names: Vec<_> =
            chains.flat_map(|(index, chain)| (0..chain.pieces.len()).map(move |k| (index, k))).collect();
        let tube = |&(chain, k): &(usize, usize)| {
            self.chains[chain].pieces[k].bounds().widened(self.chains[chain].pieces[k].radius + gap)
        };
        let tree = (!names.is_empty()).then(|| BoxTree::new(names.iter().map(tube).collect(), 1));
        let cluster = |members: Vec<usize>| {
            let hull =
                members.iter().map(|&index| all[index].bounds()).reduce(|a, b| a.hull(&b)).expect("it has a member");
            let mut cluster = Cluster {
                balls: members.iter().filter(|&&index| index >= ends.len()).map(|&index| all[index]).collect(),
                ends: members.iter().filter_map(|&index| ends.get(index).copied()).collect(),
                centre: hull.0.map(|side| side.midpoint()).into(),
                passes: Vec::new(),
            };
            let mut touched = Vec::new();
            if let Some(tree) = &tree {
                tree.visit(
                    self.task.budget,
                    |bounds: &Bounds| bounds.meets(&hull),
                    |index| {
                        let piece = &self.chains[names[index].0].pieces[names[index].1];
                        let touches = |ball: &Ball| piece.nearest(&ball.centre).1 <= ball.radius + piece.radius + gap;
                        let bounds = tree.span_bounds(index);
                        touched.extend(
                            members
                                .iter()
                                .any(|&k| bounds.meets(&all[k].bounds()) && touches(&all[k]))
                                .then_some(names[index]),
                        );
                        Ok(())
                    },
                )?;
            }
            cluster.passes = self.passes(&cluster, &touched);
            Ok(cluster)
        };
        members.into_values().map(cluster).collect()
    }

    /// One spot for each run of touched pieces that does not lead to one of the cluster's own ends.
    fn passes(&self, cluster: &Cluster, touched: &[(usize, usize)]) -> Vec<Spot> {
        let mut passes = Vec::new();
        for own in touched.chunk_by(|a, b| a.0 == b.0) {
            let (index, chain) = (own[0].0, &self.chains[own[0].0]);
            let mut runs: Vec<Vec<usize>> =
                own.chunk_by(|a, b| a.1 + 1 == b.1).map(|run| run.iter().map(|name| name.1).collect()).collect();
            let (is_first, is_last) =
                (|run: &[usize]| run[0] == 0, |run: &[usize]| run[run.len() - 1] + 1 == chain.pieces.len());
            if chain.is_closed && runs.len() > 1 && is_first(&runs[0]) && is_last(&runs[runs.len() - 1]) {
                let last = runs.pop().expect("there are two");
                runs[0].extend(last);
            }
            runs.retain(|run| {
                !(is_first(run) && cluster.ends.contains(&(index, 0))
                    || is_last(run) && cluster.ends.contains(&(index, 1)))
            });
            for run in runs {
                let feet = run.into_iter().map(|place| (chain.pieces[place].nearest(&cluster.centre), place));
                passes.extend(feet.min_by(|a, b| a.0.1.total_cmp(&b.0.1)).map(|((t, _), place)| (index, place, t)));
            }
        }
        passes
    }

    /// Cuts each chain at one of the junctions that it passes through, and says whether there were any.
    fn cut(&mut self, clusters: &[Cluster]) -> bool {
        let mut is_cut = vec![false; self.chains.len()];
        for cluster in clusters.iter().filter(|cluster| cluster.passes.len() + cluster.ends.len() > 1) {
            for &(chain, place, t) in &cluster.passes {
                if std::mem::replace(&mut is_cut[chain], true) {
                    continue;
                }
                // This ball ties the two new ends to the cluster.
                let point = self.chains[chain].pieces[place].at(t);
                let members = cluster
                    .ends
                    .iter()
                    .filter(|end| !is_cut[end.0])
                    .map(|&end| self.end_ball(end))
                    .chain(cluster.balls.iter().copied());
                let apart =
                    members.map(|ball| (ball.centre - point).norm() - ball.radius).reduce(f64::min).unwrap_or(0.0);
                self.balls.push(Ball {
                    centre: point,
                    radius: apart.max(0.0) + 2.0 * self.task.lengths.gap,
                    site: None,
                });
                let tail = self.chains[chain].cut(place, t, self.task);
                self.chains.extend(tail);
            }
        }
        is_cut.contains(&true)
    }

    /// Contracts the chains that cutting has left minor, those that hardly leave the cluster at which they end, and the
    /// two sides of a thin lens.
    fn contract_inner(&mut self, clusters: &[Cluster]) -> bool {
        let (task, mut is_inner) = (self.task, vec![false; self.chains.len()]);
        for cluster in clusters.iter().filter(|cluster| cluster.ends.len() > 1) {
            let radius = cluster.balls.iter().map(|ball| ball.reach_from(&cluster.centre)).fold(0.0, f64::max);
            let is_inside =
                |piece: &Fragment| [-1.0, 0.0, 1.0].iter().all(|&t| (piece.at(t) - cluster.centre).norm() <= radius);
            cluster
                .ends
                .iter()
                .for_each(|&(chain, _)| is_inner[chain] |= self.chains[chain].pieces.iter().all(is_inside));
        }
        let mut between = vec![[None; 2]; self.chains.len()];
        for (index, cluster) in clusters.iter().enumerate() {
            cluster.ends.iter().for_each(|&(chain, end)| between[chain][end] = Some(index));
        }
        between.iter_mut().for_each(|ends| ends.sort_unstable());
        for cluster in clusters.iter().filter(|cluster| cluster.ends.len() > 2) {
            for &(chain, _) in &cluster.ends {
                let mut twins =
                    cluster.ends.iter().filter(|other| other.0 != chain && between[other.0] == between[chain]);
                is_inner[chain] |= twins.any(|other| self.chains[chain].runs_beside(&self.chains[other.0]));
            }
        }
        self.contract(|index, chain| is_inner[index] || chain.is_minor(task))
    }

    fn finish(mut self, clusters: Vec<Cluster>, regions: Option<&Regions>) -> Result<Layout> {
        let (mut layout, mut ends) = (Layout::default(), vec![[0; 2]; self.chains.len()]);
        for cluster in &clusters {
            if let Some(&spot) = cluster.passes.first() {
                self.absorb(&cluster.balls, spot);
                continue;
            }
            if let Some(regions) = regions.filter(|_| cluster.ends.is_empty())
                && cluster.balls.iter().try_fold(false, |any, ball| Result::Ok(any || regions.touch(ball)?))?
            {
                continue;
            }
            cluster.ends.iter().for_each(|&(chain, end)| ends[chain][end] = layout.corners.len());
            layout.corners.push(self.corner(cluster)?);
        }
        for (chain, ends) in self.chains.into_iter().zip(ends) {
            let corner = |site: Site| Corner { site, radius: 0.0, point: site_point(&site) };
            chain.lay_out(ends, self.task, &mut layout, |piece| corner(piece.site(-1.0)));
        }
        Ok(layout)
    }

    /// Takes each ball into the tube of the nearest piece of a chain, looked for from a spot.
    fn absorb(&mut self, balls: &[Ball], (chain, start, _): Spot) {
        let pieces = &mut self.chains[chain].pieces;
        for ball in balls {
            let foot = |place: usize| (pieces[place].nearest(&ball.centre), place);
            let mut best = foot(start);
            for step in [1, pieces.len() - 1] {
                while let Some(next) = Some(foot((best.1 + step) % pieces.len())).filter(|next| next.0.1 < best.0.1) {
                    best = next;
                }
            }
            let piece = &mut pieces[best.1];
            piece.radius = piece.radius.max(safe(best.0.1 + ball.radius + piece.rounding()));
        }
    }

    fn corner(&self, cluster: &Cluster) -> Result<Corner> {
        let (task, lengths) = (self.task, &self.task.lengths);
        let reach = |site: &Site| cluster.balls.iter().map(|ball| ball.reach_from(&site.position)).fold(0.0, f64::max);
        let end_site = |&end: &(usize, usize)| self.end_ball(end).site;
        let nearest =
            |a: &Site, b: &Site| (a.position - cluster.centre).norm().total_cmp(&(b.position - cluster.centre).norm());
        let on_borders = cluster.ends.iter().filter(|&&(chain, end)| self.chains[chain].end(end).0.is_cut_off[end]);
        let all = cluster.ends.iter().filter_map(end_site).chain(cluster.balls.iter().filter_map(|ball| ball.site));
        let site = match (on_borders.filter_map(end_site).min_by(nearest), all.min_by(nearest)) {
            (Some(site), _) => site,
            (_, Some(site)) if reach(&site) > 32.0 * lengths.gap => {
                // The surfaces are nearly tangent here, and the designer meant the point at which they are.
                let central = task.site_near(&cluster.centre, 0.25 * reach(&site), &[site])?;
                let site = central.into_iter().chain([site]).min_by(nearest).unwrap_or(site);
                task.touching_site(&site, 0.5 * reach(&site))?.unwrap_or(site)
            }
            (_, Some(site)) => site,
            (_, None) => {
                return Err(
                    task.stalled("the surfaces come about as close as the gap at a singular point", cluster.centre)
                );
            }
        };
        let radius = reach(&site);
        if radius > 0.5 * lengths.size.max(1e3 * lengths.gap) {
            return Err(task.stalled("the surfaces stay about as close as the gap over a wide area", site.position));
        }
        Ok(Corner { site, radius, point: site_point(&site) })
    }
}
