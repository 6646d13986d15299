//! What is built, and how.

use std::fs;

use crate::Result;
use crate::grammars::{self, Shape};
use crate::scratch::{Cost, Job, Library, Scratch, repository};

const LOGOS_JSON: &str = "benches/src/parsers/logos/json.rs";
const PEG_JSON: &str = "benches/src/parsers/peg/json.rs";
const LL1_JSON: &str = "benches/src/parsers/ll1_json.rs";
const LL1_LUA: &str = "examples/lua/grammar.rs";
const LL1_SQL: &str = "examples/sql/grammar.rs";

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
    /// The crate alone, from nothing.
    Example { file: &'static str, job: Job },
    /// The same for a generated grammar: its dependencies' fixed cost would flatter the ratio.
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
    for (example, file) in [("lua", LL1_LUA), ("sql", LL1_SQL)] {
        for (name, job) in [("check", Job::Check), ("debug", Job::Debug), ("release", Job::Release)]
        {
            add(&format!("{example}-{name}"), Library::Ll1, Kind::Example { file, job });
        }
    }
    for rules in [200, 2000] {
        let kind = Kind::Rules { shape: Shape::Alternatives, rules };
        add(&format!("alternatives-{rules}"), Library::Ll1, kind);
    }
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
    pub fn take(&self, scratch: &Scratch) -> Result<Cost> {
        let grammar = match self.kind {
            Kind::Clean { file } | Kind::Rebuild { file, .. } | Kind::Example { file, .. } => {
                read(file)?
            }
            Kind::Rules { shape, rules } => grammars::generate(shape, rules),
        };
        let package = scratch.package(self.library, &grammar)?;
        let alone = |job| {
            package.build_library(job)?;
            median(3, |_| {
                package.clean_own()?;
                package.build(job)
            })
        };
        match self.kind {
            Kind::Clean { .. } => {
                package.clean_all()?;
                package.build(Job::Debug)
            }
            Kind::Rebuild { file, keyword } => {
                let literal = format!("\"{keyword}\"");
                if !grammar.contains(&literal) {
                    return Err(format!("{file} has no {literal} to edit").into());
                }
                package.build(Job::Debug)?;
                median(5, |run| {
                    let edited = format!("\"{keyword}{}\"", "x".repeat(run + 1));
                    package.write_grammar(&grammar.replace(&literal, &edited))?;
                    package.build(Job::Debug)
                })
            }
            Kind::Example { job, .. } => alone(job),
            Kind::Rules { .. } => alone(Job::Debug),
        }
    }
}

/// A grammar's file, with the module of its tree if it has one.
fn read(file: &str) -> Result<String> {
    const IMPORT: &str = "use super::syntax::*;";
    let path = repository().join(file);
    let grammar = fs::read_to_string(&path).map_err(|e| format!("{file}: {e}"))?;
    if !grammar.contains(IMPORT) {
        return Ok(grammar);
    }
    let syntax = path.with_file_name("syntax.rs");
    Ok(grammar.replace(IMPORT, &format!("#[path = {syntax:?}] mod syntax; use syntax::*;")))
}

fn median(runs: usize, run: impl Fn(usize) -> Result<Cost>) -> Result<Cost> {
    let mut costs = (0..runs).map(run).collect::<Result<Vec<_>>>()?;
    costs.sort_by(|a, b| a.cpu_seconds.total_cmp(&b.cpu_seconds));
    Ok(costs[runs / 2])
}
