//! Prints a grammar so that the macros read it back.

use super::Draft;
use crate::base::Id;
use crate::grammar::{Grammar, Item, TerminalId, TerminalKind};
use crate::syntax::text::{quote_symbol, spell_name};
use crate::syntax::{Case, Code, Lexing};

pub struct Printed {
    /// In the text notation.
    pub rules: String,
    /// A macro's whole input: the rules, with the entries and tokens of the grammar.
    pub source: String,
}

impl Draft<'_> {
    pub(super) fn print(mut self) -> Printed {
        // The text notation cannot ignore case, so such a literal gets a rule in the other one.
        let (mut terminals, mut wrappers) = (Vec::new(), String::new());
        for terminal in self.grammar.terminals.iter() {
            terminals.push(match &terminal.kind {
                TerminalKind::Literal(literal) if literal.case == Case::Exact => {
                    quote_symbol(&literal.text)
                }
                TerminalKind::Literal(literal) => {
                    let word = literal.text.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
                    let name = self.fresh_name(format!("AnyCase_{word}"));
                    wrappers += &format!("{} -> {literal};\n", identifier(&name));
                    name
                }
                _ => spell_name(&terminal.to_string()),
            });
        }
        let (all, entries) = (&self.bnf.nonterminals, &self.bnf.entries);
        let mut order: Vec<_> = all.ids().filter(|&id| !all[id].productions.is_empty()).collect();
        order.sort_by_key(|&id| (id != entries[0], all[id].rule, !entries.contains(&id)));
        let symbol = |item: &Item| match *item {
            Item::Terminal(terminal, _) => terminals[terminal.index()].clone(),
            _ => item.callee().map(|callee| spell_name(&all[callee].name)).unwrap_or_default(),
        };
        let mut rows = Vec::new();
        for &id in &order {
            let bodies = all[id].productions.iter().map(|production| match &production.items[..] {
                [] => "ε".to_owned(),
                items => items.iter().map(symbol).collect::<Vec<_>>().join(" "),
            });
            rows.push((spell_name(&all[id].name), bodies.collect()));
        }
        // `pub` marks the first rule of a literal, so each entry starts a new one.
        let (mut source, mut start) = (declarations(self.grammar), 0);
        for end in 1..=rows.len() {
            if order.get(end).is_none_or(|id| entries.contains(id)) {
                source += if start > 0 { "pub " } else { "" };
                source += &raw_string(&format!("\n{}", rule_lines(&rows[start..end])));
                source += ";\n";
                start = end;
            }
        }
        Printed { rules: rule_lines(&rows), source: source + &wrappers }
    }
}

/// Rules with their arrows aligned. A long one has a line for each alternative.
pub fn rule_lines(rules: &[(String, Vec<String>)]) -> String {
    let width = rules.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0).min(40);
    let mut text = String::new();
    for (name, bodies) in rules {
        let mut line = bodies.join(" | ");
        if width + line.chars().count() > 90 {
            line = bodies.join(&format!("\n{:width$}  | ", ""));
        }
        text += &format!("{name:width$} -> {line};\n");
    }
    text
}

/// A name that the text notation can spell: `Parens<Expr>` becomes `Parens_Expr`.
pub fn legible(name: &str) -> String {
    let words = name.split(['<', '>', ',', '"', '=', ';', '|']).map(str::trim);
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    let is_kept = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | ' ' | '-');
    name.replace(|c| !is_kept(c), "_").trim_end_matches(['-', ' ']).to_owned()
}

fn declarations(grammar: &Grammar) -> String {
    let mut text = String::new();
    let code = |lead: &str, code: Option<&Code>| {
        code.map(|code| format!("{lead}{}", code.text)).unwrap_or_default()
    };
    let name = |id: TerminalId| match &grammar.terminals[id].kind {
        TerminalKind::Token(name) => identifier(name),
        _ => grammar.terminals[id].to_string(),
    };
    if let Some(lexer) = &grammar.options.lexer {
        text += &format!("extern {};\n", lexer.text);
    }
    text.extend(grammar.options.skip_none.map(|_| "skip none;\n"));
    for fragment in &grammar.fragments {
        let name = identifier(&fragment.name.text);
        text += &format!("fragment {name} = {};\n", raw_string(&fragment.regex));
    }
    if let Some(layout) = &grammar.layout {
        text += &format!(
            "indent {}",
            [layout.newline, layout.indent, layout.dedent].map(name).join(" ")
        );
        text += if layout.brackets.is_empty() { "" } else { " outside" };
        for &bracket in layout.brackets.iter().flatten() {
            text += &format!(" {}", name(bracket));
        }
        text += ";\n";
    }
    let is_contextual = |id: TerminalId| grammar.terminals[id].lexing == Lexing::Contextual;
    for pattern in &grammar.patterns {
        if pattern.terminal.is_some_and(is_contextual) {
            text += "contextual ";
        }
        let head = match pattern.terminal {
            Some(id) => {
                format!("token {}{} =", name(id), code(": ", grammar.terminals[id].ty.as_ref()))
            }
            None => "skip".to_owned(),
        };
        let scanner = code(" => ", pattern.scanner.as_ref());
        text += &format!("{head} {}{scanner};\n", raw_string(&pattern.regex));
    }
    for (id, terminal) in grammar.terminals.entries() {
        if let Some(mapping) = &terminal.mapping {
            let ty = code(": ", mapping.value.as_ref().map(|value| &value.ty));
            let action = code(" => ", mapping.value.as_ref().map(|value| &value.action));
            text += &format!("token {}{ty} = {}{action};\n", name(id), mapping.pattern.text);
        }
        if is_contextual(id) && grammar.is_literal(id) {
            text += &format!("contextual {terminal};\n");
        }
        if let Some(token) = terminal.soft_as {
            text += &format!("soft {terminal} as {};\n", name(token));
        }
    }
    text
}

fn identifier(name: &str) -> String {
    name.replace('\'', "ʼ")
}

fn raw_string(text: &str) -> String {
    let mut hashes = String::new();
    while text.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    // A raw string cannot hold a bare carriage return.
    if text.contains('\r') { format!("{text:?}") } else { format!("r{hashes}\"{text}\"{hashes}") }
}
