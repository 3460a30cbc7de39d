//! Saved representations.

use super::tokens::{Reader, Writer};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::rur::{FiniteSet, verify};
use crate::{Completeness, Result, Rur};

const EXTENTS: [&str; 2] = ["finite", "infinite"];
const CERTAINTIES: [&str; 2] = ["proved", "probable"];

pub(super) fn write(writer: &mut Writer, rur: &Rur, budget: &Budget) -> Result<()> {
    let certainty = CERTAINTIES[usize::from(rur.completeness() != Completeness::Proved)];
    writer.line(EXTENTS[usize::from(!rur.is_finite())]).word(certainty).line("form").list(rur.form());
    writer.line("system").word(rur.system().len());
    rur.system().iter().for_each(|poly| writer.polynomial(poly.numerator()));
    writer.line("parts").word(rur.parts().len());
    for (part, multiplicity) in rur.parts() {
        budget.check()?;
        writer.line("multiplicity").word(multiplicity).parametrization(part);
    }
    Ok(())
}

pub(super) fn read(reader: &mut Reader) -> Result<Rur> {
    let (budget, finite) = (reader.budget, reader.choice(&EXTENTS)? == 0);
    let completeness = [Completeness::Proved, Completeness::Probable][reader.choice(&CERTAINTIES)?];
    reader.expect("form")?;
    let vars = reader.dimension()?;
    let form = reader.repeat(vars, Reader::integer)?;
    reader.expect("system")?;
    let system = reader.list(|reader| reader.polynomial(vars))?;
    let equations: Vec<MPoly> = system.iter().map(|poly| poly.numerator().clone()).collect();
    reader.expect("parts")?;
    let parts = reader.list(|reader| {
        reader.expect("multiplicity")?;
        let (multiplicity, part) = (reader.count()?, reader.parametrization(vars)?);
        let solves = verify::is_representation(&equations, &form, &part, budget)?;
        reader
            .require(solves, "these points do not solve the system, or T is not the form")
            .map(|()| (part, multiplicity))
    })?;
    for (index, (part, _)) in parts.iter().enumerate() {
        for (other, _) in &parts[..index] {
            reader.require(part.h.gcd(&other.h, budget)?.degree() == 0, "two parts share a value of T")?;
        }
    }
    Rur::new(system, FiniteSet { form, parts, completeness }, finite, budget)
}
