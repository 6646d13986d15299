//! Says once that a text looks like another dialect than the one in which it is read.

use super::evidence::{self, Commas};
use super::survey::{RoughRule, Survey};
use super::vocabulary::Vocabulary;
use crate::syntax::text::model::{Dialect, Problems};
use crate::syntax::text::token::{Token, range_of};

pub fn find(
    survey: &Survey,
    vocabulary: &Vocabulary,
    dialect: Dialect,
    quotes_terminals: bool,
) -> Problems {
    let mut problems = Problems::default();
    let Some(first) = survey.rules.first() else { return problems };
    let commas = evidence::commas(survey, vocabulary);
    // ISO 14977 also has `/` and `3*x`, but then it has commas or terminators.
    let may_be_iso = dialect == Dialect::Iso && survey.has_terminators(dialect);
    if let Some(sign) = evidence::abnf(survey).filter(|_| !may_be_iso) {
        let message = "this looks like ABNF (RFC 5234), which is not read\n\
            help: under `#![ebnf(w3c)]`, `a / b` is `a | b`, `*a` is `a*`, `[a]` is `a?`, and \
            `%x41` is `#x41`";
        problems.error(sign.range.clone(), message);
    } else if matches!(survey.own_arrow, Some("<-" | "←")) {
        let message = "this looks like a parsing expression grammar, which is not read\n\
            help: if the order of its choices does not matter, use `::=` and `|` under \
            `#![ebnf(w3c)]`";
        problems.error(first.arrow.range.clone(), message);
    } else if survey.own_arrow == Some("=") {
        let message = match commas {
            Commas::Literal => {
                "`=` is an arrow only under `#![ebnf]`; add that attribute, or write `->`"
            }
            _ => "this text looks like ISO EBNF, with `=` and commas; add `#![ebnf(iso)]`",
        };
        problems.error(first.arrow.range.clone(), message);
    } else if matches!(dialect, Dialect::Bnf | Dialect::Ebnf) {
        match commas {
            Commas::Join(comma) if quotes_terminals && dialect == Dialect::Ebnf => {
                let message = "this text is read as ISO EBNF, in which a comma joins symbols; add \
                               `#![ebnf(iso)]` to say so";
                problems.warn(comma.range.clone(), message);
            }
            Commas::Join(comma) if quotes_terminals => literal(comma, Dialect::Iso, &mut problems),
            Commas::MayJoin(comma) | Commas::Join(comma)
                if (first.arrow.is("=") || quotes_terminals)
                    && first.terminator.as_ref().is_some_and(|end| end.is(";")) =>
            {
                literal(comma, Dialect::Iso, &mut problems);
            }
            _ => operators(survey, vocabulary, dialect, quotes_terminals, &mut problems),
        }
    }
    problems
}

fn operators(
    survey: &Survey,
    vocabulary: &Vocabulary,
    dialect: Dialect,
    quotes_terminals: bool,
    problems: &mut Problems,
) {
    // Rules with colons that have such signs are strict, and their classes are read or refused.
    if let Some(signs) = evidence::w3c(survey).filter(|_| survey.own_arrow != Some(":")) {
        let range = range_of(signs);
        let text = &survey.source[range.clone()];
        let message = format!(
            "this text looks like the EBNF of the W3C, but `{text}` is read as it stands; add \
             `#![ebnf(w3c)]`"
        );
        return problems.warn(range, message);
    }
    if dialect != Dialect::Bnf {
        return;
    }
    if let Some(sign) = evidence::postfix(survey, vocabulary, quotes_terminals) {
        let is_w3c = quotes_terminals && evidence::fits_w3c(survey, vocabulary);
        return literal(sign, if is_w3c { Dialect::W3c } else { Dialect::Ebnf }, problems);
    }
    let ends_in_dot = |rule: &RoughRule| rule.terminator.as_ref().is_some_and(|end| end.is("."));
    let has_dots = survey.rules.len() > 1 && survey.rules.iter().all(ends_in_dot);
    let dot = survey.rules[0].terminator.as_ref().filter(|_| has_dots);
    if let Some(sign) = evidence::bracket(survey, quotes_terminals).or(dot) {
        literal(sign, Dialect::Ebnf, problems);
    }
}

fn literal(sign: &Token, likely: Dialect, problems: &mut Problems) {
    let name = match likely {
        Dialect::Iso => "ISO EBNF",
        Dialect::W3c => "the EBNF of the W3C",
        Dialect::Bnf | Dialect::Ebnf => "EBNF",
    };
    let (text, attribute) = (sign.text, likely.attribute());
    let message = format!(
        "this text looks like {name}, but `{text}` is read as a literal; add `{attribute}`, or \
         write `\"{text}\"` for the literal"
    );
    problems.warn(sign.range.clone(), message);
}
