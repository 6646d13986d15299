//! Chooses and writes the calls that build a tree.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::flow::TreeCall;
use crate::base::Id;
use crate::codegen::number;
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

    /// The step for the last of `items`, which are the start of a production.
    pub fn step(self, items: &[Item]) -> Option<TreeCall> {
        let (&item, before) = items.split_last()?;
        let wraps = self != Self::Log;
        let is_rewound = || {
            before.iter().rfind(|item| !matches!(item, Item::Value(_)))
                == Some(&Item::Tree(TreeOp::Rewind))
        };
        Some(match item {
            Item::Tree(TreeOp::Rewind | TreeOp::Forward) if wraps => return None,
            Item::Tree(TreeOp::Open) if is_rewound() && wraps => TreeCall::Wrap,
            Item::Tree(TreeOp::Open) => TreeCall::Open,
            Item::Tree(TreeOp::Close(alt)) => TreeCall::Close(alt),
            Item::Tree(TreeOp::CloseWithChild(alt)) => TreeCall::CloseWithChild(alt),
            Item::Tree(TreeOp::Rewind) => TreeCall::Rewind,
            Item::Tree(TreeOp::Forward) => TreeCall::Forward,
            Item::Hold(_) => TreeCall::Hold,
            Item::Resume(back) => TreeCall::Resume(back),
            Item::Release(count) => TreeCall::Release(count),
            Item::Terminal(..) | Item::Call(..) | Item::Value(_) => return None,
        })
    }
}

pub fn code(step: TreeCall) -> TokenStream {
    let (method, argument) = match step {
        TreeCall::Open => return quote!(self.tree.open(__c.start());),
        TreeCall::Close(alt) => ("close", Some(alt.index())),
        TreeCall::CloseWithChild(alt) => ("close_with_child", Some(alt.index())),
        TreeCall::Wrap => ("wrap", None),
        TreeCall::Rewind => ("rewind", None),
        TreeCall::Forward => ("forward", None),
        TreeCall::Hold => ("hold", None),
        TreeCall::Resume(back) => ("resume", Some(back)),
        TreeCall::Release(count) => ("release", Some(count)),
    };
    let (method, argument) = (format_ident!("{method}"), argument.map(number));
    quote!(self.tree.#method(#argument);)
}
