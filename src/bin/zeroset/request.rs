//! Reads the fields of one batch request, and times its work.

use std::str::FromStr;
use std::time::{Duration, Instant};

use serde_json::{Map, Value};
use zeroset::{Context, Domain, Error, Polynomial, Rational, Result, parse_number_with};

use crate::failure::{found_in, invalid, without_first_line};

/// Fields that case files carry for their own use.
const IGNORED: [&str; 3] = ["group", "note", "expect"];

/// The fields of a request that are still unread. Reading one takes it out.
pub struct Request<'a> {
    fields: Map<String, Value>,
    /// The names that were asked for, to list beside an unknown one.
    known: Vec<&'static str>,
    elapsed: Duration,
    ctx: &'a Context,
}

impl<'a> Request<'a> {
    pub fn new(fields: Map<String, Value>, ctx: &'a Context) -> Self {
        Self { fields, known: Vec::new(), elapsed: Duration::ZERO, ctx }
    }

    /// A field of any type that implements [`Field`].
    pub fn required<T: Field>(&mut self, name: &'static str) -> Result<T> {
        self.optional(name)?.ok_or_else(|| self.missing(name))
    }

    /// A field that may be absent or null.
    pub fn optional<T: Field>(&mut self, name: &'static str) -> Result<Option<T>> {
        self.read(name, T::read)
    }

    pub fn has(&self, name: &str) -> bool {
        self.peek(name).is_some()
    }

    /// A field that is still unread, to choose how to read it.
    pub fn peek(&self, name: &str) -> Option<&Value> {
        self.fields.get(name).filter(|value| !value.is_null())
    }

    /// Reads a JSON object that stands inside a request, as a [`Field`] does. A field that `read` leaves is an error.
    pub fn nested<T>(value: Value, ctx: &'a Context, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let Value::Object(fields) = value else { return Err(expected("an object", &value)) };
        let mut inner = Self::new(fields, ctx);
        let found = read(&mut inner)?;
        inner.refuse_unread().map(|()| found)
    }

    /// `vars`: the names of the variables.
    pub fn vars(&mut self) -> Result<Vec<String>> {
        let vars: Vec<String> = self.required("vars")?;
        Polynomial::parse_with("0", &vars, self.ctx).map_err(|error| found_in("`vars`", &error))?;
        Ok(vars)
    }

    /// A list of polynomials.
    pub fn polynomials(&mut self, name: &'static str, vars: &[String]) -> Result<Vec<Polynomial>> {
        self.optional_polynomials(name, vars)?.ok_or_else(|| self.missing(name))
    }

    pub fn optional_polynomials(&mut self, name: &'static str, vars: &[String]) -> Result<Option<Vec<Polynomial>>> {
        self.read(name, |value, ctx| list(value, |item| polynomial(item, vars, ctx)))
    }

    /// A list of rows of polynomials.
    pub fn matrix(&mut self, name: &'static str, vars: &[String]) -> Result<Vec<Vec<Polynomial>>> {
        let rows = self.read(name, |value, ctx| list(value, |row| list(row, |item| polynomial(item, vars, ctx))))?;
        rows.ok_or_else(|| self.missing(name))
    }

    pub fn polynomial(&mut self, name: &'static str, vars: &[String]) -> Result<Polynomial> {
        self.optional_polynomial(name, vars)?.ok_or_else(|| self.missing(name))
    }

    pub fn optional_polynomial(&mut self, name: &'static str, vars: &[String]) -> Result<Option<Polynomial>> {
        self.read(name, |value, ctx| polynomial(value, vars, ctx))
    }

    /// `box` or `simplex`, or with neither all of real space. A null bound leaves that side of a box open.
    pub fn domain(&mut self, dimension: usize) -> Result<Domain> {
        let sides: Option<Vec<[Option<Rational>; 2]>> = self.optional("box")?;
        let (name, domain) = match (sides, self.optional("simplex")?) {
            (Some(_), Some(_)) => return Err(invalid("a request has `box` or `simplex`, not both")),
            (Some(sides), None) => ("`box`", Domain::from_sides(sides.into_iter().map(Into::into))),
            (None, Some(vertices)) => ("`simplex`", Domain::simplex(vertices)),
            (None, None) => return Ok(Domain::space(dimension)),
        };
        match domain.map_err(|error| found_in(name, &error))? {
            domain if domain.dimension() == dimension => Ok(domain),
            domain => {
                Err(invalid(format_args!("{name} has dimension {}, for {dimension} variables", domain.dimension())))
            }
        }
    }

    /// `method`, which is `auto` if absent. An op that does not read it accepts only `auto`.
    pub fn method<M: FromStr<Err = Error>>(&mut self) -> Result<M> {
        self.optional::<String>("method")?.as_deref().unwrap_or("auto").parse()
    }

    /// A field that is false if absent.
    pub fn flag(&mut self, name: &'static str) -> Result<bool> {
        Ok(self.optional(name)?.unwrap_or(false))
    }

    /// One of a list of names, which has a default.
    pub fn choice<T: FromStr<Err = Error> + Default>(&mut self, name: &'static str) -> Result<T> {
        self.optional::<String>(name)?.map_or_else(|| Ok(T::default()), |text| text.parse())
    }

    /// Refuses any field that is still unread, then runs `work` and counts its time as `micros`.
    ///
    /// Read every field before, do all computing inside, and only format the answer afterwards.
    pub fn timed<T>(&mut self, work: impl FnOnce(&Context) -> Result<T>) -> Result<T> {
        self.finish()?;
        let start = Instant::now();
        let result = work(self.ctx);
        self.elapsed += start.elapsed();
        result
    }

    /// The time spent in [`timed`](Self::timed).
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    fn finish(&mut self) -> Result<()> {
        if self.fields.contains_key("method")
            && let Some(method) = self.optional::<String>("method")?.filter(|method| method != "auto")
        {
            return Err(invalid(format_args!("`{method}` is not a method of this op, which has only auto")));
        }
        self.refuse_unread()
    }

    fn refuse_unread(&self) -> Result<()> {
        match self.fields.keys().find(|name| !IGNORED.contains(&name.as_str())) {
            Some(name) => Err(invalid(format_args!("unknown field `{name}`; expected {}", self.known.join(", ")))),
            None => Ok(()),
        }
    }

    fn read<T>(&mut self, name: &'static str, read: impl FnOnce(Value, &Context) -> Result<T>) -> Result<Option<T>> {
        self.known.push(name);
        let value = self.fields.shift_remove(name).filter(|value| !value.is_null());
        value.map(|value| read(value, self.ctx).map_err(|error| found_in(format_args!("`{name}`"), &error))).transpose()
    }

    /// Lists the other fields, since one of them is likely the missing one misspelt.
    fn missing(&self, name: &str) -> Error {
        let others: Vec<_> = self.fields.keys().take(12).map(|other| format!("`{other}`")).collect();
        let among = if others.is_empty() { String::new() } else { format!(" among {}", others.join(", ")) };
        invalid(format_args!("the field `{name}` is missing{among}"))
    }
}

/// A type that a request's field can have.
pub trait Field: Sized {
    fn read(value: Value, ctx: &Context) -> Result<Self>;
}

/// The error for a value of the wrong type.
pub fn expected(what: &str, found: &Value) -> Error {
    invalid(match found {
        Value::String(_) => format!("expected {what}, found a string"),
        Value::Array(items) => format!("expected {what}, found a list of {}", items.len()),
        Value::Object(_) => format!("expected {what}, found an object"),
        _ => format!("expected {what}, found {found}"),
    })
}

fn list<T>(value: Value, read: impl Fn(Value) -> Result<T>) -> Result<Vec<T>> {
    let Value::Array(items) = value else { return Err(expected("a list", &value)) };
    let numbered = |(i, item)| read(item).map_err(|error| found_in(format_args!("item {}", i + 1), &error));
    items.into_iter().enumerate().map(numbered).collect()
}

fn polynomial(value: Value, vars: &[String], ctx: &Context) -> Result<Polynomial> {
    match value {
        Value::String(text) => Polynomial::parse_with(&text, vars, ctx).map_err(without_first_line),
        Value::Number(_) => Ok(Polynomial::constant(vars.len(), Rational::read(value, ctx)?)),
        _ => Err(expected("a polynomial in a string", &value)),
    }
}

/// A string is read exactly; a JSON number is read as the nearest double, and then exactly.
impl Field for Rational {
    fn read(value: Value, ctx: &Context) -> Result<Self> {
        match &value {
            Value::String(text) => parse_number_with(text, ctx).map_err(without_first_line),
            _ => value.as_f64().and_then(Self::from_f64).ok_or_else(|| expected("a number", &value)),
        }
    }
}

/// An exact number, which is a double wherever a double can hold it.
#[derive(Clone, Debug, PartialEq)]
pub enum Scalar {
    Double(f64),
    Exact(Rational),
}

impl Scalar {
    /// The value, if a double holds it exactly.
    pub fn as_double(&self) -> Option<f64> {
        if let Self::Double(x) = self { Some(*x) } else { None }
    }

    pub fn to_rational(&self) -> Rational {
        match self {
            Self::Double(x) => Rational::from_f64(*x).expect("JSON has only finite numbers"),
            Self::Exact(q) => q.clone(),
        }
    }
}

/// Has the value that [`Rational`] reads, but a JSON number never becomes a big number.
impl Field for Scalar {
    fn read(value: Value, ctx: &Context) -> Result<Self> {
        if let Some(x) = value.as_f64() {
            // Adding zero turns -0 into 0, as a rational would.
            return Ok(Self::Double(x + 0.0));
        }
        let exact = Rational::read(value, ctx)?;
        let rounded = exact.to_f64();
        Ok(if exact == rounded { Self::Double(rounded) } else { Self::Exact(exact) })
    }
}

/// For tolerances: the nearest double.
impl Field for f64 {
    fn read(value: Value, ctx: &Context) -> Result<Self> {
        if let Some(x) = value.as_f64() {
            return Ok(x + 0.0);
        }
        let nearest = rug::Float::with_val(Self::MANTISSA_DIGITS, Rational::read(value, ctx)?).to_f64();
        if nearest.is_finite() { Ok(nearest) } else { Err(invalid("the number is beyond the range of doubles")) }
    }
}

impl Field for usize {
    fn read(value: Value, _: &Context) -> Result<Self> {
        let whole = value.as_u64().and_then(|n| n.try_into().ok()).or_else(|| value.as_str()?.parse().ok());
        whole.ok_or_else(|| expected("a whole number, 0 or more", &value))
    }
}

impl Field for bool {
    fn read(value: Value, _: &Context) -> Result<Self> {
        value.as_bool().ok_or_else(|| expected("true or false", &value))
    }
}

impl Field for String {
    fn read(value: Value, _: &Context) -> Result<Self> {
        if let Value::String(text) = value { Ok(text) } else { Err(expected("a string", &value)) }
    }
}

impl<T: Field> Field for Option<T> {
    fn read(value: Value, ctx: &Context) -> Result<Self> {
        if value.is_null() { Ok(None) } else { T::read(value, ctx).map(Some) }
    }
}

impl<T: Field> Field for Vec<T> {
    fn read(value: Value, ctx: &Context) -> Result<Self> {
        list(value, |item| T::read(item, ctx))
    }
}

impl<T: Field, const N: usize> Field for [T; N] {
    fn read(value: Value, ctx: &Context) -> Result<Self> {
        let wrong = |items: Vec<T>| invalid(format_args!("expected a list of {N}, found one of {}", items.len()));
        Vec::read(value, ctx)?.try_into().map_err(wrong)
    }
}
