//! What is built, and how.

use std::fs;

use crate::Result;
use crate::grammars::{self, Shape};
use crate::scratch::{Library, Scratch, repository};

const LOGOS_JSON: &str = "benches/src/parsers/logos/json.rs";
const PEG_JSON: &str = "benches/src/parsers/peg/json.rs";
const LL1_JSON: &str = "benches/src/parsers/ll1_json.rs";
const LL1_LUA: &str = "examples/lua/grammar.rs";

pub struct Measurement {
    pub name: String,
    library: Library,
    kind: Kind,
}

enum Kind {
    /// The crate and its dependencies, from nothing.
    Clean { file: &'static str },
    /// An incremental build, after a keyword of the grammar has changed.
    Rebuild { file: &'static str, keyword: &'static str },
    /// The crate alone, from nothing: its dependencies' fixed cost would flatter the ratio.
    Rules { shape: Shape, rules: usize },
}

pub fn all() -> Vec<Measurement> {
    let mut all = Vec::new();
    let mut add = |name: &str, library, kind| {
        let name = name.to_owned();
        all.push(Measurement { name, library, kind });
    };
    let clean = |file| Kind::Clean { file };
    let rebuild = |file, keyword| Kind::Rebuild { file, keyword };

    add("clean-logos-json", Library::Logos, clean(LOGOS_JSON));
    add("clean-peg-json", Library::Peg, clean(PEG_JSON));
    add("clean-ll1-json", Library::Ll1, clean(LL1_JSON));
    add("rebuild-peg-json", Library::Peg, rebuild(PEG_JSON, "null"));
    add("rebuild-ll1-json", Library::Ll1, rebuild(LL1_JSON, "null"));
    add("rebuild-ll1-lua", Library::Ll1, rebuild(LL1_LUA, "while"));
    for (name, shape) in [
        ("untyped-cycle", Shape::UntypedCycle),
        ("untyped-wide", Shape::UntypedWide),
        ("typed-cycle", Shape::TypedCycle),
        ("typed-chain", Shape::TypedChain),
    ] {
        for rules in [100, 1000] {
            let kind = Kind::Rules { shape, rules };
            add(&format!("rules-{name}-{rules}"), Library::Ll1, kind);
        }
    }
    all
}

impl Measurement {
    pub fn missing_file(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Clean { file } | Kind::Rebuild { file, .. } => {
                (!repository().join(file).exists()).then_some(file)
            }
            Kind::Rules { .. } => None,
        }
    }

    /// The build's CPU seconds.
    pub fn take(&self, scratch: &Scratch) -> Result<f64> {
        let grammar = match self.kind {
            Kind::Clean { file } | Kind::Rebuild { file, .. } => {
                fs::read_to_string(repository().join(file))?
            }
            Kind::Rules { shape, rules } => grammars::generate(shape, rules),
        };
        let package = scratch.package(self.library, &grammar)?;
        match self.kind {
            Kind::Clean { .. } => {
                package.clean_all()?;
                package.build()
            }
            Kind::Rebuild { file, keyword } => {
                let literal = format!("\"{keyword}\"");
                if !grammar.contains(&literal) {
                    return Err(format!("{file} has no {literal} to edit").into());
                }
                package.build()?;
                median(5, |run| {
                    let edited = format!("\"{keyword}{}\"", "x".repeat(run + 1));
                    package.write_grammar(&grammar.replace(&literal, &edited))?;
                    package.build()
                })
            }
            Kind::Rules { .. } => {
                package.build_library()?;
                median(3, |_| {
                    package.clean_own()?;
                    package.build()
                })
            }
        }
    }
}

fn median(runs: usize, run: impl Fn(usize) -> Result<f64>) -> Result<f64> {
    let mut times = (0..runs).map(run).collect::<Result<Vec<_>>>()?;
    times.sort_by(f64::total_cmp);
    Ok(times[runs / 2])
}
