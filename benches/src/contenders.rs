//! The list of parsers to compare, behind one signature.

use crate::Json;
use crate::parsers::{self, ll1};

/// A parser for one task. `None` means that it rejected the input.
pub type Parse = fn(&str) -> Option<Output<'_>>;

/// One row of the comparison.
pub struct Contender {
    pub name: &'static str,
    pub json: Parse,
    pub arithmetic: Parse,
}

/// Every contender. The first gives the right answers and the speed that shares refer to.
pub static CONTENDERS: &[Contender] = &[
    Contender {
        name: "hand-written",
        json: |s| parsers::hand_written::try_json(s).ok().map(Output::Json),
        arithmetic: |s| Some(Output::Number(parsers::hand_written::expr(s))),
    },
    Contender {
        name: "ll1 table",
        json: |s| parsers::ll1_json::parse(s).ok().map(Output::Json),
        arithmetic: |s| ll1::arithmetic::parse(s).ok().map(Output::Number),
    },
    Contender {
        name: "ll1 descent",
        json: |s| ll1::descent::json::parse(s).ok().map(Output::Json),
        arithmetic: |s| ll1::descent::arithmetic::parse(s).ok().map(Output::Number),
    },
    Contender {
        name: "ll1 left-recursive",
        json: |s| ll1::left_recursive::json::parse(s).ok().map(Output::Json),
        arithmetic: |s| ll1::left_recursive::arithmetic::parse(s).ok().map(Output::Number),
    },
    Contender {
        name: "ll1 right-recursive",
        json: |s| ll1::right_recursive::json::parse(s).ok().map(Output::Json),
        arithmetic: |s| ll1::right_recursive::arithmetic::parse(s).ok().map(Output::Number),
    },
    Contender {
        name: "ll1 tree",
        json: |s| Output::tree(ll1::tree::json::parse(s).ok()?, ll1::text_len),
        arithmetic: |s| Output::tree(ll1::tree::arithmetic::parse(s).ok()?, ll1::text_len),
    },
    #[cfg(feature = "rivals")]
    Contender {
        name: "logos",
        json: |s| parsers::logos::json::parse(s).map(Output::Json),
        arithmetic: |s| parsers::logos::arithmetic::parse(s).map(Output::Number),
    },
    #[cfg(feature = "rivals")]
    Contender {
        name: "winnow",
        json: |s| parsers::winnow::json::parse(s).map(Output::Json),
        arithmetic: |s| parsers::winnow::arithmetic::parse(s).map(Output::Number),
    },
    #[cfg(feature = "rivals")]
    Contender {
        name: "peg",
        json: |s| parsers::peg::json::parse(s).map(Output::Json),
        arithmetic: |s| parsers::peg::arithmetic::parse(s).map(Output::Number),
    },
    #[cfg(feature = "rivals")]
    Contender {
        name: "lalrpop",
        json: |s| parsers::lalrpop::json::parse(s).map(Output::Json),
        arithmetic: |s| parsers::lalrpop::arithmetic::parse(s).map(Output::Number),
    },
    #[cfg(feature = "rivals")]
    Contender {
        name: "chumsky",
        json: |s| parsers::chumsky::json::parse(s).map(Output::Json),
        arithmetic: |s| parsers::chumsky::arithmetic::parse(s).map(Output::Number),
    },
    #[cfg(feature = "rivals")]
    Contender {
        name: "pest",
        json: |s| parsers::pest::json::parse(s).map(Output::Json),
        arithmetic: |s| parsers::pest::arithmetic::parse(s).map(Output::Number),
    },
    #[cfg(feature = "rivals")]
    Contender {
        name: "lelwel tree",
        json: |s| Output::tree(parsers::lelwel::json::parse(s)?, |tree| tree.text_len()),
        arithmetic: |s| {
            Output::tree(parsers::lelwel::arithmetic::parse(s)?, |tree| tree.text_len())
        },
    },
];

/// What a parser built, kept whole so that it can be checked and dropped off the clock.
pub enum Output<'a> {
    Json(Json<'a>),
    Number(i64),
    /// Owns a tree, and measures it when called.
    Tree(Box<dyn Fn() -> usize + 'a>),
}

impl<'a> Output<'a> {
    /// A successful parse to a tree, with a measure by which to check it.
    pub fn tree<T: 'a>(tree: T, size: fn(&T) -> usize) -> Option<Self> {
        Some(Self::Tree(Box::new(move || size(&tree))))
    }

    /// The measure of a tree.
    pub fn size(&self) -> Option<usize> {
        match self {
            Self::Tree(size) => Some(size()),
            _ => None,
        }
    }

    /// Whether this is the `expected` value, or else a tree whose size is the length of `input`.
    pub fn agrees(&self, expected: &Self, input: &str) -> bool {
        match (self, expected) {
            (Self::Json(a), Self::Json(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Tree(text_len), _) => text_len() == input.len(),
            _ => false,
        }
    }
}
