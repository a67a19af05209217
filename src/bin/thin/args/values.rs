//! Parsers for the flags whose values have no type of their own.

use std::ffi::OsStr;
use std::num::NonZeroUsize;

use clap::builder::{PossibleValue, TypedValueParser};
use thinning::Algorithm;

pub fn from_one(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number from 1")
}

pub fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&pixels: &f64| pixels >= 0.0).ok_or("expected 0 or more pixels")
}

/// Parses an algorithm's name as leniently as [`Algorithm::named`] does, and still gives the
/// completion scripts every name.
#[derive(Clone)]
pub struct AlgorithmName;

impl TypedValueParser for AlgorithmName {
    type Value = Algorithm;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Algorithm, clap::Error> {
        algorithm.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(every_algorithm().map(|algorithm| algorithm.name().into())))
    }
}

fn every_algorithm() -> impl Iterator<Item = Algorithm> {
    let only_for_volumes =
        Algorithm::for_volumes().filter(|algorithm| !algorithm.thins_flat_images());
    Algorithm::all().iter().copied().chain(only_for_volumes)
}

/// A known name is suggested only if its Jaro similarity (0 to 1) to the given name is above this.
/// Tuned: a lower value suggests unrelated names, and a higher one misses typing errors.
const LEAST_SIMILARITY: f64 = 0.7;

fn initials(name: &str) -> String {
    name.split('-').filter_map(|word| word.chars().next()).collect()
}

fn algorithm(name: &str) -> Result<Algorithm, String> {
    Algorithm::named(name).ok_or_else(|| {
        let likeness = |known: &Algorithm| strsim::jaro(&name.to_lowercase(), known.name());
        let near = every_algorithm().filter(|known| likeness(known) > LEAST_SIMILARITY);
        let nearest = near.max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let abbreviated =
            every_algorithm().find(|known| name.eq_ignore_ascii_case(&initials(known.name())));
        match abbreviated.or(nearest) {
            Some(nearest) => format!("did you mean {nearest}? --list-algos names them all"),
            None => "--list-algos names the algorithms".into(),
        }
    })
}
