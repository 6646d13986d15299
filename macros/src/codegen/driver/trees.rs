//! Chooses and writes the calls that build a tree.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::flow::TreeStep;
use super::writer::number;
use crate::base::Id;
use crate::grammar::{Bnf, Item, Production, TreeOp};

/// How a grammar's steps reach the tree, from the quickest way to the most general.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trees {
    /// Each rewind just opens a node, and is called a wrap.
    Direct,
    /// The same, but some steps wait at checkpoints.
    LogWithWraps,
    Log,
}

impl Trees {
    pub fn of(bnf: &Bnf) -> Self {
        let productions = bnf.nonterminals.iter().flat_map(|nt| &nt.productions);
        productions.map(Self::needed_by).max().unwrap_or(Self::Direct)
    }

    fn needed_by(production: &Production) -> Self {
        let wrap = [TreeOp::Rewind, TreeOp::Open, TreeOp::Forward].map(Item::Tree);
        let mut items = production.items.clone();
        items.retain(|item| !matches!(item, Item::Value(_)));
        let needed = |i: usize| match items[i] {
            Item::Tree(TreeOp::Rewind) if !items[i..].starts_with(&wrap) => Self::Log,
            Item::Tree(TreeOp::CloseWithChild(_)) => Self::Log,
            Item::Hold(_) => Self::LogWithWraps,
            _ => Self::Direct,
        };
        (0..items.len()).map(needed).max().unwrap_or(Self::Direct)
    }

    /// The runtime's type that takes the steps.
    pub fn builder(self) -> TokenStream {
        if self == Self::Direct { quote!(__ll1::Builder) } else { quote!(__ll1::Log) }
    }

    /// The step for the last of a production's first items.
    pub fn step(self, items: &[Item]) -> Option<TreeStep> {
        let (&item, before) = items.split_last()?;
        let wraps = self != Self::Log;
        let is_rewound = || {
            before.iter().rfind(|item| !matches!(item, Item::Value(_)))
                == Some(&Item::Tree(TreeOp::Rewind))
        };
        Some(match item {
            Item::Tree(TreeOp::Rewind | TreeOp::Forward) if wraps => return None,
            Item::Tree(TreeOp::Open) if is_rewound() && wraps => TreeStep::Wrap,
            Item::Tree(TreeOp::Open) => TreeStep::Open,
            Item::Tree(TreeOp::Close(alt)) => TreeStep::Close(alt),
            Item::Tree(TreeOp::CloseWithChild(alt)) => TreeStep::CloseWithChild(alt),
            Item::Tree(TreeOp::Rewind) => TreeStep::Rewind,
            Item::Tree(TreeOp::Forward) => TreeStep::Forward,
            Item::Hold(_) => TreeStep::Hold,
            Item::Resume(back) => TreeStep::Resume(back),
            Item::Release(count) => TreeStep::Release(count),
            Item::Terminal(..) | Item::Call(..) | Item::Value(_) => return None,
        })
    }
}

pub fn code(step: TreeStep) -> TokenStream {
    let (method, argument) = match step {
        TreeStep::Open => return quote!(__tree.open(__c.start());),
        TreeStep::Close(alt) => ("close", Some(alt.index())),
        TreeStep::CloseWithChild(alt) => ("close_with_child", Some(alt.index())),
        TreeStep::Wrap => ("wrap", None),
        TreeStep::Rewind => ("rewind", None),
        TreeStep::Forward => ("forward", None),
        TreeStep::Hold => ("hold", None),
        TreeStep::Resume(back) => ("resume", Some(back)),
        TreeStep::Release(count) => ("release", Some(count)),
    };
    let (method, argument) = (format_ident!("{method}"), argument.map(number));
    quote!(__tree.#method(#argument);)
}
