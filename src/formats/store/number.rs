//! Saved numbers: the points whose coordinates occur, then the operations, each naming earlier ones by position.

use rustc_hash::FxHashMap;

use super::point;
use super::tokens::{Reader, Writer};
use crate::algebraic::number::Operation;
use crate::context::Budget;
use crate::{Number, Result};

pub(super) fn write(writer: &mut Writer, number: &Number, budget: &Budget) -> Result<()> {
    let nodes = number.nodes(|_| false, budget)?;
    let (mut points, mut places) = (Vec::new(), FxHashMap::default());
    for node in &nodes {
        if let (Operation::Coordinate(point, _), _) = node.operation() {
            places.entry(point.identity()).or_insert_with(|| {
                points.push(point);
                points.len() - 1
            });
        }
    }
    writer.line("points").word(points.len());
    points.into_iter().try_for_each(|point| point::write(writer, point, budget))?;
    writer.line("operations").word(nodes.len());
    for (place, node) in nodes.into_iter().enumerate() {
        budget.check()?;
        let (operation, operands) = node.operation();
        let line = match operation {
            Operation::Rational(value) => writer.line("value").word(value),
            Operation::Coordinate(point, axis) => writer.line("coordinate").word(places[&point.identity()]).word(axis),
            Operation::Neg => writer.line("neg"),
            Operation::Add => writer.line("add"),
            Operation::Sub => writer.line("sub"),
            Operation::Mul => writer.line("mul"),
            Operation::Div => writer.line("div"),
            Operation::Root(index) => writer.line("radical").word(index),
        };
        operands.iter().fold(line, |line, operand| line.word(places[&operand.identity()]));
        places.insert(node.identity(), place);
    }
    Ok(())
}

pub(super) fn read(reader: &mut Reader) -> Result<Number> {
    reader.expect("points")?;
    let points = reader.list(point::read)?;
    reader.expect("operations")?;
    let mut nodes: Vec<Number> = Vec::new();
    for _ in 0..reader.count()? {
        let operand = |reader: &mut Reader| earlier(reader, &nodes);
        let node = match reader.word()? {
            "value" => Number::from_rational(reader.rational()?),
            "coordinate" => earlier(reader, &points)?.coordinate(reader.count()? as usize)?,
            "neg" => -operand(reader)?,
            "add" => operand(reader)? + operand(reader)?,
            "sub" => operand(reader)? - operand(reader)?,
            "mul" => operand(reader)? * operand(reader)?,
            "div" => operand(reader)?.over(&operand(reader)?, reader.budget)?,
            "radical" => reader.count().and_then(|index| operand(reader)?.real_root(index, reader.budget))?,
            other => return Err(reader.unexpected("an operation", other)),
        };
        nodes.push(node);
    }
    nodes.pop().ok_or_else(|| reader.error("a number needs at least one operation"))
}

fn earlier<T: Clone>(reader: &mut Reader, items: &[T]) -> Result<T> {
    items.get(reader.count()? as usize).cloned().ok_or_else(|| reader.error("this names nothing that came before"))
}
