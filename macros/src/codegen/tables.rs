//! The static data behind `GRAMMAR`, in the layout of the runtime's `Tables`.
//!
//! It is written as text and lexed in one go: an unoptimised macro is slow to build many tokens.

use std::collections::HashMap;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Input;
use crate::base::Id;
use crate::conflicts::explain::Shortest;
use crate::grammar::spell::{self, Style};
use crate::grammar::{Item, NtId, Production, Role, TerminalId, TerminalKind, Terminals, TreeOp};
use crate::syntax::Recovery;

/// A constant expression of type `ll1::Grammar`.
pub fn grammar(input: &Input) -> TokenStream {
    let mut writer = Writer::new(input);
    let productions =
        input.bnf.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
    let lookahead = productions.filter_map(|p| Some(p.guard.as_ref()?.positions.len())).max();
    let (cells, cell_size) = cells(input);
    let fields = format!(
        "terminals: {}, rules: {}, alternatives: {}, nonterminals: {}, entries: {}, \
         cell_size: {cell_size}, lookahead: {}, has_patterns: {}, recovery: __ll1::Recovery::{},",
        writer.terminals(),
        writer.rules(),
        writer.alternatives(),
        writer.nonterminals(),
        slice(input.bnf.entries.iter().map(|entry| entry.index().to_string())),
        lookahead.unwrap_or(1),
        !input.bnf.patterns().is_empty(),
        match input.grammar.options.recovery {
            Recovery::Repair => "Repair",
            Recovery::Panic => "Panic",
        },
    );
    let fields: TokenStream = fields.parse().expect("the fields are Rust tokens");
    let (sets, cells) = (Literal::byte_string(&writer.sets), Literal::byte_string(&cells));
    let lexer = super::lexer::tables(input);
    quote!({
        #[allow(clippy::unreadable_literal, clippy::unicode_not_nfc, clippy::non_ascii_literal)]
        static __TABLES: __ll1::Tables =
            __ll1::Tables { #fields sets: #sets, cells: #cells, lexer: #lexer };
        __ll1::grammar(&__TABLES)
    })
}

struct Writer<'a> {
    input: Input<'a>,
    /// Each soft keyword, and the token that it counts as.
    soft: Vec<(TerminalId, TerminalId)>,
    sets: Vec<u8>,
    offsets: HashMap<Terminals, usize>,
}

impl<'a> Writer<'a> {
    fn new(input: &Input<'a>) -> Self {
        let terminals = input.grammar.terminals.entries();
        let soft = terminals.filter_map(|(id, terminal)| Some((id, terminal.soft_as?))).collect();
        Self { input: *input, soft, sets: Vec::new(), offsets: HashMap::new() }
    }

    fn set(&mut self, set: &Terminals) -> usize {
        if let Some(&offset) = self.offsets.get(set) {
            return offset;
        }
        let offset = self.sets.len();
        for word in set.words() {
            self.sets.extend_from_slice(&word.to_le_bytes());
        }
        // The last bit is that of bad text.
        self.sets.resize(offset + self.input.grammar.terminals.len() / 8 + 1, 0);
        self.offsets.insert(set.clone(), offset);
        offset
    }

    fn set_with_soft_keywords(&mut self, set: &Terminals) -> usize {
        let mut all = set.clone();
        for &(keyword, token) in &self.soft {
            if set.contains(token) {
                all.insert(keyword);
            }
        }
        self.set(&all)
    }

    fn terminals(&self) -> String {
        slice(self.input.grammar.terminals.iter().map(|terminal| {
            let literal = match &terminal.kind {
                TerminalKind::Literal(literal) => Some(&literal.text),
                TerminalKind::Token(_) | TerminalKind::End => None,
            };
            // Those who read a message know nothing of the `i` after a literal.
            let name = literal.map_or_else(|| terminal.to_string(), |text| format!("{text:?}"));
            format!(
                "__ll1::TerminalData {{ name: {:?}, label: {}, literal: {}, soft_as: {} }}",
                name,
                option(terminal.label.as_ref().map(quoted)),
                option(literal.map(quoted)),
                option(terminal.soft_as.map(|token| token.index().to_string())),
            )
        }))
    }

    fn rules(&mut self) -> String {
        let Input { grammar, written_sets: sets, .. } = self.input;
        slice(grammar.rules.entries().map(|(id, rule)| {
            let id = NtId::new(id.index());
            format!(
                "__ll1::RuleData {{ name: {:?}, label: {}, is_nullable: {}, first: {}, follow: {} }}",
                rule.name.text,
                option(rule.attributes.label.as_ref().map(quoted)),
                sets.nullable.contains(id),
                self.set(&sets.first[id]),
                self.set(&sets.follow[id]),
            )
        }))
    }

    fn alternatives(&mut self) -> String {
        let Input { grammar, written, written_sets, .. } = self.input;
        let mut rows = Vec::new();
        for (rule_id, rule) in grammar.rules.entries() {
            let id = NtId::new(rule_id.index());
            let productions = &written.nonterminals[id].productions;
            for (alternative, production) in rule.alternatives.iter().zip(productions) {
                rows.push(format!(
                    "__ll1::AlternativeData {{ rule: {}, text: {:?}, select: {} }}",
                    id.index(),
                    spell::alternative(grammar, alternative, Style::Symbols),
                    self.set(&written_sets.select(id, production)),
                ));
            }
        }
        slice(rows.into_iter())
    }

    fn nonterminals(&mut self) -> String {
        let Input { grammar, bnf, sets, .. } = self.input;
        let shortest = Shortest::new(bnf, grammar.terminals.len()).best;
        let markers = self.markers();
        let own = bnf.nonterminals.entries().map(|(id, nonterminal)| {
            let (min_length, shortest) = shortest[id]
                .map_or((u32::MAX.into(), 0), |(length, choice)| (length, choice.index));
            let rule =
                (nonterminal.role == Role::Rule).then(|| nonterminal.rule.index().to_string());
            let productions = 0..nonterminal.productions.len();
            format!(
                "__ll1::Nonterminal {{ name: {:?}, rule: {}, first: {}, follow: {}, \
                 min_length: {min_length}, shortest: {shortest}, has_guards: {}, \
                 is_operator_loop: {}, productions: {} }}",
                nonterminal.remainder.as_ref().unwrap_or(&nonterminal.name),
                option(rule),
                self.set_with_soft_keywords(&sets.first[id]),
                self.set_with_soft_keywords(&sets.follow[id]),
                nonterminal.productions.iter().any(|production| production.guard.is_some()),
                is_operator_loop(&self.input, id),
                slice(productions.map(|index| self.production(id, index))),
            )
        });
        slice(own.chain(markers))
    }

    /// An empty nonterminal for each mode of the lexer but the ordinary one.
    fn markers(&mut self) -> Vec<String> {
        if marker_count(&self.input) == 0 {
            return Vec::new();
        }
        let none = self.set(&Terminals::default());
        let all = self.set(&self.input.grammar.terminals.ids().collect());
        let marker = format!(
            "__ll1::Nonterminal {{ name: \"\", rule: __ll1::None, first: {none}, follow: {all}, \
             min_length: 0, shortest: 0, has_guards: false, is_operator_loop: false, \
             productions: &[__ll1::ProductionData {{ steps: &[], cells: {all}, guard: __ll1::None }}] }}"
        );
        vec![marker; marker_count(&self.input)]
    }

    fn production(&mut self, id: NtId, index: usize) -> String {
        let Input { bnf, table, lexer, .. } = self.input;
        let (production, cells) =
            (&bnf.nonterminals[id].productions[index], &table.rows[id][index]);
        let mut steps = Vec::new();
        for (i, &item) in production.items.iter().enumerate() {
            steps.extend(encode(item));
            if let (Item::Terminal(_, loc), Some(modes)) = (item, &lexer.modes)
                && let Some(marker) = modes.after((id, index, i)).index().checked_sub(1)
            {
                steps.extend(encode(Item::Call(NtId::new(bnf.nonterminals.len() + marker), loc)));
            }
        }
        let steps = steps.iter().map(usize::to_string);
        let guard = production.guard.as_ref().map(|guard| {
            let row = slice(guard.positions[1..].iter().map(|it| self.set(it).to_string()));
            let pattern = option(guard.pattern.map(|pattern| pattern.index().to_string()));
            format!("&__ll1::GuardData {{ row: {row}, pattern: {pattern} }}")
        });
        format!(
            "__ll1::ProductionData {{ steps: {}, cells: {}, guard: {} }}",
            slice(steps),
            self.set(cells),
            option(guard),
        )
    }
}

/// Whether it is the `Loop` that `rewrite/precedence.rs` puts after an operand.
fn is_operator_loop(input: &Input, id: NtId) -> bool {
    let nonterminal = &input.bnf.nonterminals[id];
    let repeats = |production: &Production| {
        production.items.iter().rev().find_map(|item| item.callee()) == Some(id)
    };
    nonterminal.role == Role::Rest
        && input.grammar.precedences.iter().any(|(rule, _)| *rule == nonterminal.rule)
        && nonterminal.productions.iter().any(repeats)
}

/// How the runtime reads a step. A test keeps the two sides alike.
mod step_code {
    /// The low bits tell the kind of step, and the others are its operand.
    pub const KIND_BITS: u32 = 4;

    pub const TERMINAL: usize = 0;
    pub const NONTERMINAL: usize = 1;
    pub const OPEN: usize = 2;
    pub const CLOSE: usize = 3;
    pub const REWIND: usize = 4;
    pub const FORWARD: usize = 5;
    pub const HOLD: usize = 6;
    pub const RESUME: usize = 7;
    pub const RELEASE: usize = 8;
    pub const CLOSE_WITH_CHILD: usize = 9;
}

/// The inverse of the runtime's `ProductionStep::decode`. The interpreter builds no values.
fn encode(item: Item) -> Option<usize> {
    let (kind, operand) = match item {
        Item::Terminal(terminal, _) => (step_code::TERMINAL, terminal.index()),
        Item::Call(callee, _) => (step_code::NONTERMINAL, callee.index()),
        Item::Tree(TreeOp::Open) => (step_code::OPEN, 0),
        Item::Tree(TreeOp::Close(alternative)) => (step_code::CLOSE, alternative.index()),
        Item::Tree(TreeOp::Rewind) => (step_code::REWIND, 0),
        Item::Tree(TreeOp::Forward) => (step_code::FORWARD, 0),
        Item::Hold(_) => (step_code::HOLD, 0),
        Item::Resume(checkpoint) => (step_code::RESUME, checkpoint),
        Item::Release(count) => (step_code::RELEASE, count),
        Item::Tree(TreeOp::CloseWithChild(alternative)) => {
            (step_code::CLOSE_WITH_CHILD, alternative.index())
        }
        Item::Value(_) => return None,
    };
    Some(operand << step_code::KIND_BITS | kind)
}

/// The table of the unguarded productions, and the bytes in each of its cells.
fn cells(input: &Input) -> (Vec<u8>, usize) {
    let Input { grammar, bnf, table, .. } = *input;
    let size = if table.rows.iter().any(|row| row.len() > u8::MAX.into()) { 2 } else { 1 };
    let width = grammar.terminals.len();
    let mut cells = vec![0; table.rows.len() * width * size];
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for (index, production) in nonterminal.productions.iter().enumerate() {
            for terminal in table.rows[id][index].iter().filter(|_| production.guard.is_none()) {
                let at = (id.index() * width + terminal.index()) * size;
                cells[at] = (index + 1) as u8;
                if size == 2 {
                    cells[at + 1] = ((index + 1) >> 8) as u8;
                }
            }
        }
    }
    // A marker has one production, which stands in every cell.
    for _ in 0..marker_count(input) * width {
        cells.extend(&[1, 0][..size]);
    }
    (cells, size)
}

fn marker_count(input: &Input) -> usize {
    input.lexer.modes.as_ref().map_or(0, |modes| modes.list.len() - 1)
}

fn slice(items: impl Iterator<Item = String>) -> String {
    format!("&[{}]", items.collect::<Vec<_>>().join(","))
}

fn option(value: Option<String>) -> String {
    value.map_or("__ll1::None".to_owned(), |value| format!("__ll1::Some({value})"))
}

fn quoted(text: &String) -> String {
    format!("{text:?}")
}
