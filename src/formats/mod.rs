//! Text in and out.

pub(crate) mod drawing;
pub(crate) mod store;
pub(crate) mod text;

pub use self::drawing::Drawing;
pub use self::text::{Problem, parse_number, parse_number_with};
