//! Writes a graph of jumps as Rust, which has no `goto`.
//!
//! A jump forwards leaves a labelled block, and a jump backwards continues a loop. Only a cycle
//! that can be entered at several nodes needs a variable to say which.

use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::quote;

use crate::base::graph::{self, Components, Graph};
use crate::base::{BitSet, Id, IdVec};

/// The code of a node, given the code that jumps along each of its edges. It must use each once,
/// and never run off its end.
pub type Body<'a, I> = &'a dyn Fn(I, Vec<TokenStream>) -> TokenStream;

/// The code of all that `entry` reaches. No edge may lead to `entry`.
///
/// Both this function and its output nest as deeply as the graph is large, so callers bound that.
pub fn structure<I: Id>(graph: &Graph<I>, entry: I, body: Body<I>) -> TokenStream {
    let nodes = graph::postorder(graph, [entry]);
    let mut predecessors = Graph::filled(Vec::new(), graph.len());
    for &from in &nodes {
        for &to in &graph[from] {
            predecessors[to].push(from);
        }
    }
    let jumps = IdVec::filled(None, graph.len());
    let mut writer = Writer { graph, predecessors, jumps, body, labels: 0 };
    writer.region(&nodes, &[entry], None)
}

struct Writer<'a, I> {
    graph: &'a Graph<I>,
    predecessors: Graph<I>,
    /// How to reach each node from here. A node with none is written at its only edge.
    jumps: IdVec<I, Option<TokenStream>>,
    body: Body<'a, I>,
    labels: usize,
}

/// A strongly connected component, which follows a block with its label.
struct Unit<I> {
    nodes: Vec<I>,
    entries: Vec<I>,
    is_loop: bool,
    label: TokenStream,
    /// The variable that says at which entry to go on, if there are several.
    choice: Option<Ident>,
}

impl<I: Id> Writer<'_, I> {
    /// The nodes, without the edges to the headers. It starts at the one that `choice` names.
    fn region(&mut self, nodes: &[I], headers: &[I], choice: Option<&Ident>) -> TokenStream {
        let inside: BitSet<I> = nodes.iter().copied().collect();
        let mut inner = Graph::filled(Vec::new(), self.graph.len());
        for &node in nodes {
            inner[node] = self.graph[node].clone();
            inner[node].retain(|next| inside.contains(*next) && !headers.contains(next));
        }
        let mut units = Vec::new();
        for nodes in Components::new(&inner).members.into_iter().rev() {
            let first = nodes[0];
            if !inside.contains(first) || headers.contains(&first) {
                continue;
            }
            let is_loop = nodes.len() > 1 || inner[first].contains(&first);
            if is_loop || self.predecessors[first].len() > 1 {
                units.push(self.unit(nodes, is_loop));
            }
        }

        let mut arms: Vec<_> = headers.iter().map(|&header| self.node(header)).collect();
        let mut code = arms.pop().unwrap_or_default();
        if let Some(choice) = choice {
            let numbers = (0..arms.len()).map(Literal::usize_unsuffixed);
            code = quote!(match #choice { #(#numbers => { #arms })* _ => { #code } });
        }
        let choices: Vec<_> = units.iter().filter_map(|unit| unit.choice.clone()).collect();
        for unit in &units {
            let label = &unit.label;
            let next = if unit.is_loop {
                self.aim(unit, &quote!(continue));
                let body = self.region(&unit.nodes, &unit.entries, unit.choice.as_ref());
                quote!(#label: loop { #body })
            } else {
                self.node(unit.nodes[0])
            };
            code = quote!(#label: { #code } #next);
        }
        quote!(#(let mut #choices: ::core::primitive::u32;)* #code)
    }

    fn unit(&mut self, nodes: Vec<I>, is_loop: bool) -> Unit<I> {
        let is_entry = |node: &I| self.predecessors[*node].iter().any(|from| !nodes.contains(from));
        let entries: Vec<I> = nodes.iter().copied().filter(is_entry).collect();
        self.labels += 1;
        let name = Ident::new(&format!("__l{}", self.labels), Span::call_site());
        let tick = Punct::new('\'', Spacing::Joint);
        let (label, choice) = (quote!(#tick #name), (entries.len() > 1).then_some(name));
        let unit = Unit { nodes, entries, is_loop, label, choice };
        self.aim(&unit, &quote!(break));
        unit
    }

    fn aim(&mut self, Unit { entries, label, choice, .. }: &Unit<I>, keyword: &TokenStream) {
        for (i, &entry) in entries.iter().enumerate() {
            let number = Literal::usize_unsuffixed(i);
            let choose = choice.as_ref().map(|choice| quote!(#choice = #number;));
            self.jumps[entry] = Some(quote!(#choose #keyword #label;));
        }
    }

    fn node(&self, node: I) -> TokenStream {
        let jump = |&next: &I| self.jumps[next].clone().unwrap_or_else(|| self.node(next));
        (self.body)(node, self.graph[node].iter().map(jump).collect())
    }
}
