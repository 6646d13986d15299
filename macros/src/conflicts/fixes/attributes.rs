//! Fixes that add an attribute.

use super::{Edit, Fixer};
use crate::grammar::{
    Alternative, ElementKind, Grammar, Level, Rule, RuleId, Symbol, TerminalKind,
};
use crate::syntax::{Attributes, Fixity, Loc, Notation, Precedence};

/// The usual levels of infix operators, loosest first.
const INFIX: [(&str, Fixity); 12] = [
    ("= := += -= *= /=", Fixity::Right),
    ("? -> =>", Fixity::Right),
    ("|| or", Fixity::Left),
    ("&& and", Fixity::Left),
    ("== != <> ~= < <= > >=", Fixity::Left),
    ("|", Fixity::Left),
    ("&", Fixity::Left),
    ("<< >>", Fixity::Left),
    ("+ -", Fixity::Left),
    ("* / % div mod", Fixity::Left),
    ("^ **", Fixity::Right),
    (". ::", Fixity::Left),
];
/// Ranks among those levels, which are even. Signs bind tighter than products, but not than powers.
const UNKNOWN_RANK: usize = 15;
const PREFIX_RANK: usize = 19;
const POSTFIX_RANK: usize = 21;

impl Fixer<'_> {
    pub(super) fn with_rewrite(&self, rules: &[RuleId]) -> Option<(Edit, Grammar)> {
        let is_marked = |&rule: &RuleId| self.grammar.rules[rule].attributes.rewrite.is_some();
        let rules: Vec<_> = rules.iter().copied().filter(|rule| !is_marked(rule)).collect();
        if self.grammar.options.rewrite.is_some() {
            return None;
        }
        let mut grammar = self.grammar.clone();
        for &rule in &rules {
            self.mark(&mut grammar, rule, |attributes| &mut attributes.rewrite);
        }
        if rules.is_empty() {
            grammar.options.rewrite = Some(grammar.rules.first()?.name.loc);
        }
        Some((Edit::Rewrite(rules), grammar))
    }

    pub(super) fn with_greedy(&self, rule: RuleId) -> Option<(Edit, Grammar)> {
        self.grammar.rules[rule].attributes.greedy.is_none().then(|| {
            let mut grammar = self.grammar.clone();
            self.mark(&mut grammar, rule, |attributes| &mut attributes.greedy);
            (Edit::Greedy(rule), grammar)
        })
    }

    pub(super) fn with_greedy_rewrite(&self, rule: RuleId) -> Option<(Edit, Grammar)> {
        let (_, mut grammar) = self.with_greedy(rule)?;
        grammar.options.rewrite.or(grammar.rules[rule].attributes.rewrite).is_none().then(|| {
            self.mark(&mut grammar, rule, |attributes| &mut attributes.rewrite);
            (Edit::GreedyRewrite(rule), grammar)
        })
    }

    /// An attribute covers all the rules of a text, and all the uses of a generic rule.
    fn mark(
        &self,
        grammar: &mut Grammar,
        rule: RuleId,
        field: fn(&mut Attributes) -> &mut Option<Loc>,
    ) {
        let loc = grammar.rules[rule].name.loc;
        let text = |loc| self.sources.text_of(loc);
        for Rule { name, attributes, .. } in grammar.rules.iter_mut() {
            if name.loc == loc || (text(loc).is_some() && text(name.loc) == text(loc)) {
                field(attributes).get_or_insert(loc);
            }
        }
    }

    /// For a rule such as `E -> E "+" E | "-" E | …`, with the levels that most languages have.
    pub(super) fn with_precedence(&self, id: RuleId) -> Option<(Edit, Grammar)> {
        let rule = &self.grammar.rules[id];
        let mut ranked = Vec::new();
        for alternative in &rule.alternatives {
            ranked.extend(self.operators(id, alternative));
        }
        let is_infix = |fixity| matches!(fixity, Fixity::Left | Fixity::Right);
        if rule.attributes.precedence.is_some() || !ranked.iter().any(|op| is_infix(op.1)) {
            return None;
        }
        ranked.sort_by_key(|operator| operator.0);
        let level = |ops: &[(usize, Fixity, Symbol)]| {
            let mut operators: Vec<_> = ops.iter().map(|op| (op.2, rule.name.loc)).collect();
            operators.dedup();
            Level { fixity: ops[0].1, operators }
        };
        let levels: Vec<_> = ranked.chunk_by(|a, b| a.0 == b.0).map(level).collect();
        let mut grammar = self.grammar.clone();
        let precedence = Precedence { loc: rule.name.loc, levels: Vec::new() };
        grammar.rules[id].attributes.precedence = Some(precedence);
        grammar.precedences.push((id, levels.clone()));
        Some((Edit::Precedence(id, levels), grammar))
    }

    /// Operators that start alike, such as `"." NAME` and `"." "*"`, have to be factored too.
    pub(super) fn with_precedence_rewrite(&self, rule: RuleId) -> Option<(Edit, Grammar)> {
        // In a text, `#[rewrite]` would cover other rules than `#[precedence]` does.
        if self.grammar.rules[rule].notation != Notation::Tokens {
            return None;
        }
        let (Edit::Precedence(_, levels), mut grammar) = self.with_precedence(rule)? else {
            return None;
        };
        grammar.options.rewrite.or(grammar.rules[rule].attributes.rewrite).is_none().then(|| {
            self.mark(&mut grammar, rule, |attributes| &mut attributes.rewrite);
            (Edit::PrecedenceRewrite(rule, levels), grammar)
        })
    }

    fn operators(&self, rule: RuleId, alternative: &Alternative) -> Vec<(usize, Fixity, Symbol)> {
        let symbol = |kind: &ElementKind| match *kind {
            ElementKind::Symbol(symbol, _) => Some(symbol),
            _ => None,
        };
        let [first, second, ..] = &alternative.elements[..] else { return Vec::new() };
        let is_operand = |kind| symbol(kind) == Some(Symbol::Rule(rule));
        let last = &alternative.elements[alternative.elements.len() - 1];
        let (operator, level) = match (is_operand(&first.kind), is_operand(&last.kind)) {
            (true, true) => (second, None),
            (true, false) => (second, Some((POSTFIX_RANK, Fixity::Postfix))),
            (false, true) => (first, Some((PREFIX_RANK, Fixity::Prefix))),
            (false, false) => return Vec::new(),
        };
        let symbols: Vec<_> = match &operator.kind {
            ElementKind::Group(list) => {
                list.iter().filter_map(|choice| symbol(&choice.elements.first()?.kind)).collect()
            }
            kind => Vec::from_iter(symbol(kind).filter(|_| !is_operand(kind))),
        };
        let rank = |symbol| {
            let (rank, fixity) = level.unwrap_or_else(|| self.infix_level(symbol));
            (rank, fixity, symbol)
        };
        symbols.into_iter().map(rank).collect()
    }

    fn infix_level(&self, symbol: Symbol) -> (usize, Fixity) {
        if let Symbol::Terminal(terminal) = symbol
            && let TerminalKind::Literal(literal) = &self.grammar.terminals[terminal].kind
            && let Some(at) = INFIX.iter().position(|l| l.0.split(' ').any(|op| op == literal.text))
        {
            return (2 * at, INFIX[at].1);
        }
        (UNKNOWN_RANK, Fixity::Left)
    }
}
