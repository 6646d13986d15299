//! Resolves the levels of `#[precedence]`.

use super::Resolver;
use crate::grammar::Level;
use crate::syntax::{
    self, Alternative, ElementKind, Fixity, Lint, Literal, Loc, Precedence, Reference,
};

impl Resolver<'_> {
    /// A literal that no rule has is left out. As a token it would take its text from shorter ones.
    pub(super) fn levels(&mut self, rule: &str, precedence: &Precedence) -> Vec<Level> {
        let mut levels = Vec::new();
        for level in &precedence.levels {
            let mut operators = Vec::new();
            for (reference, loc) in &level.operators {
                match reference {
                    Reference::Literal(literal) if !self.is_in_a_rule(literal) => {
                        self.report_unused(rule, level.fixity, literal, *loc);
                    }
                    _ => operators.push((self.symbol(reference, *loc), *loc)),
                }
            }
            levels.push(Level { fixity: level.fixity, operators });
        }
        levels
    }

    fn is_in_a_rule(&self, literal: &Literal) -> bool {
        let mut is_found = false;
        for alternative in self.definitions.iter().flat_map(|rule| &rule.alternatives) {
            alternative.walk_with_guards(&mut |element| {
                if let ElementKind::Symbol(reference, _) = &element.kind {
                    is_found = is_found || holds(reference, literal);
                }
            });
            if is_found {
                break;
            }
        }
        is_found
    }

    fn report_unused(&mut self, rule: &str, fixity: Fixity, literal: &Literal, loc: Loc) {
        let mut sequences = Vec::new();
        for alternative in self.definitions.iter().flat_map(|rule| &rule.alternatives) {
            sequences.push(alternative);
            alternative.walk(&mut |element| {
                if let ElementKind::Group(list) = &element.kind {
                    sequences.extend(list);
                }
            });
        }
        if let Some(pieces) = sequences.iter().find_map(|it| spelled_in_pieces(it, literal)) {
            let message = format!(
                "{literal} is not the operator `{pieces}`, which has several tokens\n\
                 help: give that a rule, `Op -> &({pieces}) {pieces};`, and list `Op` here"
            );
            self.error(loc, message);
        } else if !self.terminals.may_be_incomplete && !self.reported.contains(&loc) {
            self.reported.push(loc);
            let kind = match fixity {
                Fixity::Prefix => "prefix",
                Fixity::Postfix => "postfix",
                Fixity::Left | Fixity::Right | Fixity::NonAssoc => "infix",
            };
            self.report.lint(
                Lint::UnusedOperator,
                loc,
                format!("no alternative of `{rule}` has the {kind} operator {literal}"),
            );
        }
    }
}

/// Whether the reference is the literal, or has it among its generic arguments.
fn holds(reference: &Reference, literal: &Literal) -> bool {
    match reference {
        Reference::Literal(own) => {
            let ignores_case = own.case == syntax::Case::Ignore && literal.case == own.case;
            own == literal || ignores_case && own.text.to_lowercase() == literal.text.to_lowercase()
        }
        Reference::Name(_, arguments) => arguments.iter().any(|(inner, _)| holds(inner, literal)),
    }
}

/// Literals side by side that make up the text of this one, as `">" ">"` does for `">>"`.
fn spelled_in_pieces(alternative: &Alternative<Reference>, whole: &Literal) -> Option<String> {
    (0..alternative.elements.len()).find_map(|start| {
        let mut rest = whole.text.as_str();
        let mut pieces = Vec::new();
        for element in &alternative.elements[start..] {
            let ElementKind::Symbol(Reference::Literal(piece), _) = &element.kind else { break };
            let Some(after) = rest.strip_prefix(&piece.text) else { break };
            rest = after;
            pieces.push(piece.to_string());
        }
        (rest.is_empty() && pieces.len() > 1).then(|| pieces.join(" "))
    })
}
