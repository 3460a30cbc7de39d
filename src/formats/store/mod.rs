//! Saves points, numbers and representations as text that loses nothing, and loads them with checks.
//!
//! `docs/storage.md` defines the format. A checksum catches damage, and what a value claims is proved again on loading.

mod number;
mod point;
mod rur;
mod tokens;

use self::tokens::{Reader, Writer};
use crate::context::Budget;
use crate::{ComplexNumber, Context, Number, Point, Result, Rur};

fn save(kind: &str, write: impl FnOnce(&mut Writer) -> Result<()>) -> Result<String> {
    let mut writer = Writer::new(kind);
    write(&mut writer)?;
    Ok(writer.finish())
}

fn load<T>(text: &str, kind: &str, budget: &Budget, read: impl FnOnce(&mut Reader) -> Result<T>) -> Result<T> {
    let mut reader = Reader::open(text, kind, budget)?;
    let value = read(&mut reader)?;
    reader.finish().map(|()| value)
}

impl Point {
    /// The point as text, which every later release loads.
    ///
    /// ```
    /// # use zeroset::{Context, Domain, Point, Polynomial};
    /// let ctx = Context::new();
    /// let root = Point::from_system(&[Polynomial::parse("x^2 - 2", &["x"])?], &Domain::from_bounds([(1, 2)])?, &ctx)?;
    /// assert!(Point::load(&root.save(&ctx)?, &ctx)?.equals(&root, &ctx)?);
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn save(&self, ctx: &Context) -> Result<String> {
        save("point", |writer| point::write(writer, self, &ctx.budget()))
    }

    /// Reads what [`save`](Self::save) wrote. Damaged text is an error.
    pub fn load(text: &str, ctx: &Context) -> Result<Self> {
        load(text, "point", &ctx.budget(), point::read)
    }
}

impl Number {
    /// The number as text, which every later release loads.
    pub fn save(&self, ctx: &Context) -> Result<String> {
        save("number", |writer| number::write(writer, self, &ctx.budget()))
    }

    /// Reads what [`save`](Self::save) wrote. Damaged text is an error.
    pub fn load(text: &str, ctx: &Context) -> Result<Self> {
        load(text, "number", &ctx.budget(), number::read)
    }
}

impl ComplexNumber {
    /// The number as text, which every later release loads.
    pub fn save(&self, ctx: &Context) -> Result<String> {
        let budget = &ctx.budget();
        save("complex", |writer| [self.re(), self.im()].iter().try_for_each(|part| number::write(writer, part, budget)))
    }

    /// Reads what [`save`](Self::save) wrote. Damaged text is an error.
    pub fn load(text: &str, ctx: &Context) -> Result<Self> {
        load(text, "complex", &ctx.budget(), |reader| Ok(Self::new(number::read(reader)?, number::read(reader)?)))
    }
}

impl Rur {
    /// The representation and its system as text, which every later release loads.
    pub fn save(&self, ctx: &Context) -> Result<String> {
        let budget = &ctx.budget();
        save("rur", |writer| rur::write(writer, self, budget))
    }

    /// Reads what [`save`](Self::save) wrote, and substitutes it into its system again. Damaged text is an error.
    pub fn load(text: &str, ctx: &Context) -> Result<Self> {
        load(text, "rur", &ctx.budget(), rur::read)
    }
}
