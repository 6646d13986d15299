//! What it costs to call the parser that recovers, as an editor does at each key.

use ll1_benches::contenders::Parse;
use ll1_benches::timing;

use crate::corpus::Corpus;

/// Less text is repeated, since the search for a repair takes as long in a small file.
const MIN_BYTES: usize = 2_000_000;

pub struct Recovery {
    pub name: &'static str,
    /// The size of its result is the number of errors.
    pub recover: Parse,
    /// What goes before and after each file, so that they make one large, valid text.
    pub joints: (&'static str, &'static str),
}

impl Recovery {
    pub fn print_row(&self, corpus: &Corpus, rounds: usize) -> Result<(), String> {
        let (before, after) = self.joints;
        let joined: String = corpus.texts.iter().flat_map(|text| [before, text, after]).collect();
        let valid = joined.repeat(MIN_BYTES.div_ceil(joined.len()));
        let parse = corpus.format.parsers[0].1;
        if parse(&valid).is_none() || self.errors(&valid) != Some(0) {
            return Err(format!("{}: the files do not join up to a valid text", corpus.name));
        }
        let damaged = self.with_one_error(&valid);
        let damaged = damaged.ok_or(format!("{}: found no place for an error", corpus.name))?;

        let runs = [(parse, &*valid), (self.recover, &valid), (self.recover, &damaged)];
        let times = timing::best_times(&runs, rounds);
        let against_parse = |run: usize| times[run].div_duration_f64(times[0]);
        println!(
            "| {}, {:.1} MB | `{}` | {:.1} ms | {:.2} | {:.2} |",
            corpus.name,
            valid.len() as f64 / 1e6,
            self.name,
            times[0].as_secs_f64() * 1e3,
            against_parse(1),
            against_parse(2)
        );
        Ok(())
    }

    fn errors(&self, text: &str) -> Option<usize> {
        (self.recover)(text)?.size()
    }

    /// Doubles the first comma after the middle that is in no string or comment.
    fn with_one_error(&self, valid: &str) -> Option<String> {
        let commas = valid.match_indices(',').filter(|&(at, _)| at >= valid.len() / 2);
        let mut copies = commas.map(|(at, _)| [&valid[..=at], &valid[at..]].concat());
        copies.find(|copy| self.errors(copy) == Some(1))
    }
}
