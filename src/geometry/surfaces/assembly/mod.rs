//! Joins the fragments and balls of a survey into vertices and edges.
//!
//! What lies inside a shared region is dropped ([`regions`]), fragments that run side by side become one ([`weld`]), and
//! those that run end to end become [`chains`]. With a gap, the chains' free ends and the balls then gather into
//! [`junctions`]. Without one there must be nothing to gather, and [`strict`] proves that.
//!
//! No step uncovers anything: whatever is dropped is first taken into the radius of what is kept.

mod approach;
mod chains;
mod junctions;
mod regions;
mod strict;
mod weld;

pub(super) use self::approach::approaches;
pub(super) use self::chains::Chain;
use self::regions::Regions;
use super::fragment::Fragment;
use super::layout::Layout;
use super::survey::Findings;
use super::task::Task;
use crate::Result;

pub(super) fn assemble(task: &Task, findings: Findings) -> Result<Layout> {
    let Findings { fragments, mut balls, crossings, shared } = findings;
    let mut crumbs = Vec::new();
    let mut fragments = weld::straightened(task, fragments, &mut crumbs)?;
    let mut regions = Regions::new(task, shared);
    if let Some(regions) = &mut regions {
        fragments = regions.outside(fragments, &mut crumbs)?;
    }
    let chains = chains::link(task, weld::weld(task, fragments, &mut crumbs)?)?;
    if task.lengths.is_exact() {
        return strict::lay_out(task, chains, &crumbs, &crossings);
    }
    balls.extend(crumbs.iter().map(Fragment::to_ball));
    let mut layout = junctions::lay_out(task, chains, balls, regions.as_ref())?;
    if let Some(regions) = regions {
        layout.regions = regions.bounded_by(&layout)?;
    }
    Ok(layout)
}
