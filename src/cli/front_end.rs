//! The first step of every command: run a front end and print its findings.

use std::path::Path;

use aacs_core::ir::Program;

use super::arguments::{Format, SourceOptions};
use super::exit::Failure;
use super::report;
use crate::lang::{self, Goal, Product};
use crate::source::{Disk, Sources};

pub fn read(
    input: &Path,
    options: &SourceOptions,
    goal: Goal,
    format: Format,
) -> Result<(Product, Sources), Failure> {
    let analysis = lang::analyse(&Disk, input, options.lang, goal, &options.allow);
    let passed = report::findings(&analysis, format, options.deny_warnings)?;
    Ok((analysis.product.filter(|_| passed).ok_or(Failure::Reported)?, analysis.sources))
}

pub fn read_program(
    input: &Path,
    options: &SourceOptions,
    format: Format,
) -> Result<(Box<Program>, Sources), Failure> {
    match read(input, options, Goal::Program, format)? {
        (Product::Program(program), sources) => Ok((program, sources)),
        _ => unreachable!("a front end gives what it was asked for"),
    }
}
