//! Tests of the public Rust API and of the command line.

mod bezier;
mod command_line;
mod contact;
mod curves;
mod header;
mod implicit;
mod infinite;
mod numbers;
mod planted;
mod points;
mod polynomials;
mod reported;
mod resultant;
mod rur;
mod searches;
mod solve;
mod storage;
mod text;
