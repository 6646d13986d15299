//! The names of our warnings, and the levels that a grammar gives them.
//!
//! ```text
//! #![deny(unused_token)]        a Setting for the whole grammar
//! #[allow(unused_rule)]         a Setting for the places in this item
//! Spare -> "a";
//! ```
//!
//! Every stage reports all that it finds. The levels are applied once, when problems are emitted.

use std::ops::Range;

use super::{Loc, Sources};
use crate::base::Id;

/// A kind of warning. Each has a row in [`NAMES`], and one in the manual's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    UnusedRule,
    UnusedToken,
    UnusedOperator,
    UnusedGreedy,
    UnreachableAlternative,
    ShadowedPattern,
    OverlappingTokens,
    GreedyPattern,
    RegexAsLiteral,
    MissingValue,
    HiddenBinding,
    DoubtfulText,
    FailedRewrite,
}

const NAMES: &[(Lint, &str)] = &[
    (Lint::UnusedRule, "unused_rule"),
    (Lint::UnusedToken, "unused_token"),
    (Lint::UnusedOperator, "unused_operator"),
    (Lint::UnusedGreedy, "unused_greedy"),
    (Lint::UnreachableAlternative, "unreachable_alternative"),
    (Lint::ShadowedPattern, "shadowed_pattern"),
    (Lint::OverlappingTokens, "overlapping_tokens"),
    (Lint::GreedyPattern, "greedy_pattern"),
    (Lint::RegexAsLiteral, "regex_as_literal"),
    (Lint::MissingValue, "missing_value"),
    (Lint::HiddenBinding, "hidden_binding"),
    (Lint::DoubtfulText, "doubtful_text"),
    (Lint::FailedRewrite, "failed_rewrite"),
];

impl Lint {
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|row| row.1 == name).map(|row| row.0)
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|row| row.0 == self).expect("every lint has a name").1
    }

    /// Ours that one of rustc's names stands for as well.
    pub fn in_rust_group(name: &str) -> Vec<Self> {
        let is_member = |ours: &str| match name {
            "warnings" => true,
            "unused" => ours.starts_with("unused_"),
            "dead_code" => ours == "unused_rule" || ours == "unused_token",
            _ => false,
        };
        NAMES.iter().filter(|row| is_member(row.1)).map(|row| row.0).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LintLevel {
    Allow,
    /// Allowed, but it is a warning if nothing is found.
    Expect,
    Warn,
    Deny,
}

/// The places that a setting holds for.
#[derive(Clone, Debug)]
pub enum LintScope {
    Grammar,
    Item(Extent),
    /// The items that a `use` adds. Any attribute goes before such a setting.
    Imported(Extent),
}

impl LintScope {
    /// Where settings overlap, the one of the highest rank holds.
    pub fn rank(&self) -> u8 {
        match self {
            Self::Imported(_) => 0,
            Self::Grammar => 1,
            Self::Item(_) => 2,
        }
    }
}

/// A stretch of the input. Places and texts are numbered as they are read, so each is a range.
#[derive(Clone, Debug)]
pub struct Extent {
    places: Range<usize>,
    texts: Range<usize>,
}

impl Extent {
    /// The empty stretch after all that has been read.
    pub fn start(sources: &Sources) -> Self {
        let places = sources.places.len();
        let texts = sources.texts.len();
        Self { places: places..places, texts: texts..texts }
    }

    pub fn until_now(&self, sources: &Sources) -> Self {
        Self {
            places: self.places.start..sources.places.len(),
            texts: self.texts.start..sources.texts.len(),
        }
    }

    fn contains(&self, loc: Loc, sources: &Sources) -> bool {
        match sources.text_of(loc) {
            Some(text) => self.texts.contains(&text.index()),
            None => self.places.contains(&loc.index()),
        }
    }
}

/// One name in an attribute such as `#[allow(…)]`.
#[derive(Clone, Debug)]
pub struct LintSetting {
    pub lint: Lint,
    pub level: LintLevel,
    pub scope: LintScope,
    /// Where the name stands.
    pub loc: Loc,
}

impl LintSetting {
    pub fn covers(&self, lint: Lint, loc: Loc, sources: &Sources) -> bool {
        self.lint == lint
            && match &self.scope {
                LintScope::Grammar => true,
                LintScope::Item(extent) | LintScope::Imported(extent) => {
                    extent.contains(loc, sources)
                }
            }
    }
}
