//! Bare literals that other authors would mean as something else: ε, the end of input, a range.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::names::Names;
use crate::syntax::text::chars::{is_letter, may_mean_empty, means_empty, narrow, says_empty};
use crate::syntax::text::dialect::Style;
use crate::syntax::text::model::{Dialect, Problems, Settings, Symbol, SymbolKind};
use crate::syntax::text::quote::quote_symbol;
use crate::syntax::text::rules::{RawRule, RawText};
use crate::syntax::text::token::{Kind, Token, stands_alone};

const END_MARKERS: [&str; 8] = ["$", "#", "$$", "⊣", "EOF", "eof", "-|", "⊥"];

pub struct Doubts<'a> {
    names: &'a Names,
    settings: &'a Settings,
    start: Option<String>,
    /// Whether the grammar has another way to write ε.
    spells_empty: bool,
    /// Whether it has `true`, so that `null` is a keyword.
    has_booleans: bool,
    /// Whether it quotes a parenthesis, so that the author knows what a bare one does.
    quotes_parentheses: bool,
    /// The names with several rules.
    repeated: HashSet<String>,
    missing_rules: HashSet<String>,
    list_ends: HashSet<String>,
}

/// Where a literal stands in its rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// It is all of its alternative.
    Alone,
    /// It ends an alternative of the start rule, or starts one that it ends too.
    EndOfStart,
    Other,
}

impl<'a> Doubts<'a> {
    pub fn new(
        texts: &[RawText],
        names: &'a Names,
        settings: &'a Settings,
        start: Option<String>,
    ) -> Self {
        let mut doubts = Self {
            names,
            settings,
            start,
            spells_empty: !settings.empty.is_empty(),
            has_booleans: false,
            quotes_parentheses: false,
            repeated: HashSet::new(),
            missing_rules: missing_rules(texts, names),
            list_ends: list_ends(texts),
        };
        let mut seen = HashSet::new();
        for rule in texts.iter().flat_map(|text| &text.rules) {
            if !seen.insert(&rule.name) {
                doubts.repeated.insert(rule.name.clone());
            }
            for (at, token) in rule.body.iter().enumerate() {
                doubts.spells_empty |= doubts.is_empty(token) && stands_alone(&rule.body, at);
                doubts.has_booleans |= token.text.eq_ignore_ascii_case("true");
                doubts.quotes_parentheses |=
                    matches!(&token.kind, Kind::Quoted(text) if text == "(");
            }
        }
        doubts
    }

    pub fn is_start(&self, rule: &RawRule) -> bool {
        self.start.as_ref() == Some(&rule.name)
    }

    /// Whether the token is ε if it stands alone.
    pub fn is_empty(&self, token: &Token) -> bool {
        let is_declared = self.is_declared_empty(token.text);
        match &token.kind {
            Kind::Word => {
                (means_empty(token.text) || is_declared) && self.names.get(token.text).is_none()
            }
            Kind::Angle(name) => {
                (means_empty(name) || says_empty(name) || is_declared)
                    && !self.names.is_defined(name)
            }
            Kind::Quoted(literal) => {
                is_declared || (means_empty(literal) && self.is_declared_empty(literal))
            }
            _ => false,
        }
    }

    /// Whether `#![empty]` names it.
    pub fn is_declared_empty(&self, text: &str) -> bool {
        self.settings.empty.iter().any(|spelling| spelling == text)
    }

    /// Warns about a symbol that was read from a bare word.
    pub fn literal(&self, symbol: &Symbol, place: Place, style: &Style, problems: &mut Problems) {
        let SymbolKind::Literal(text) = &symbol.kind else { return };
        let doubt = self
            .may_be_nothing(text, place, style)
            .or_else(|| self.may_be_rule(text))
            .or_else(|| may_be_notation(text, place, style));
        if let Some(message) = doubt {
            problems.warn(symbol.range.clone(), message);
        }
    }

    /// The warning for what may be ε or the end of input.
    fn may_be_nothing(&self, text: &str, place: Place, style: &Style) -> Option<String> {
        let quoted = quote_symbol(text);
        let attribute = format!("#![empty({text:?})]");
        let is_token = style.has_colons() && !text.contains(char::is_lowercase);
        let is_keyword = says_empty(text) && (self.has_booleans || is_token);
        let may_be_empty = may_mean_empty(text) || self.list_ends.contains(text);
        let message = match place {
            Place::Alone if text == "e" => format!(
                "a lone `e` is a literal; write `ε` for the empty alternative, or add \
                 `{attribute}`, or write `{quoted}` for the letter"
            ),
            Place::Alone if may_be_empty && !self.spells_empty && !is_keyword => format!(
                "a lone `{text}` is a literal; add `{attribute}` if it is the empty alternative, \
                 or write `{quoted}`"
            ),
            Place::EndOfStart if END_MARKERS.contains(&text) => format!(
                "this `{text}` is a literal, which the input must hold; if it marks the end of \
                 input, add `{attribute}` or remove it, or else write `{quoted}`"
            ),
            _ if matches!(text, "ε" | "ϵ" | "ɛ") || self.is_declared_empty(text) => format!(
                "`{text}` beside other symbols is a literal; remove it, or write `{quoted}`"
            ),
            _ => return None,
        };
        Some(message)
    }

    /// The warning for what may have been meant as the name of a rule.
    fn may_be_rule(&self, text: &str) -> Option<String> {
        let fix = if self.missing_rules.contains(text) {
            "give it a rule, or".to_owned()
        } else {
            let stem = self.stem_of_option(text)?;
            format!("under `#![ebnf]` an optional `{stem}` is `[ {stem} ]`, or else")
        };
        let quoted = quote_symbol(text);
        Some(format!("`{text}` has no rule, so it is a literal; {fix} write `{quoted}`"))
    }

    /// The name in `list_opt` or `listopt`, which is how the report on C writes an option.
    fn stem_of_option<'t>(&self, word: &'t str) -> Option<&'t str> {
        let stem = word.strip_suffix("opt")?.trim_end_matches(['_', '-']);
        self.names.get(stem).map(|_| stem)
    }

    /// Warns about `"ε"` as a whole alternative, since some authors quote everything.
    pub fn quoted_empty(&self, token: &Token, style: &Style, problems: &mut Problems) {
        let is_epsilon = matches!(&token.kind, Kind::Quoted(literal) if literal == "ε");
        if is_epsilon && style.quotes_terminals && !self.spells_empty {
            let message = "a quoted `ε` is a literal; write `ε` for the empty alternative, or add \
                           `#![empty(\"ε\")]`, or allow `doubtful_text` to keep the letter";
            problems.warn(token.range.clone(), message);
        }
    }

    /// Warns about `"\n"` in the standards that have no escapes.
    pub fn escape(&self, token: &Token, style: &Style, problems: &mut Problems) {
        let Kind::Quoted(literal) = &token.kind else { return };
        let escapes =
            [("\\n", "#xA"), ("\\r", "#xD"), ("\\t", "#x9"), ("\\f", "#xC"), ("\\\\", "'\\'")];
        let Some((_, code)) = escapes.into_iter().find(|escape| escape.0 == literal) else {
            return;
        };
        if !style.is_standard() || style.has_colons() {
            return;
        }
        let one = match style.dialect {
            Dialect::Iso if code.starts_with('#') => "declare a `token`".to_owned(),
            _ => format!("write `{code}`"),
        };
        let message = format!(
            "`{literal}` is two characters, since this dialect has no escapes; {one} for one \
             character, or allow `doubtful_text` to keep both"
        );
        problems.warn(token.range.clone(), message);
    }

    /// Warns about a bar that is more likely a terminal, in a text with a line for each alternative.
    pub fn bars(&self, rule: &RawRule, style: &Style, problems: &mut Problems) {
        let mut bars = rule.body.iter().enumerate().filter(|(_, token)| token.kind == Kind::Bar);
        let (Some((at, bar)), None) = (bars.next(), bars.next()) else { return };
        let (before, after) = (&rule.body[..at], &rule.body[at + 1..]);
        let is_twice =
            before.iter().map(|token| token.text).eq(after.iter().map(|token| token.text));
        let has_blank_side = before.is_empty() || after.is_empty();
        let is_odd = is_twice || (has_blank_side && self.spells_empty) || before.is_empty();
        let is_listed = self.repeated.contains(&rule.name) && !style.quotes_terminals;
        if is_odd && is_listed && !bar.starts_line() {
            let message = "this `|` parts two alternatives; write `\"|\"` if it is a literal, or else give each a line";
            problems.warn(bar.range.clone(), message);
        }
    }

    /// Warns about `[ x ]?` and `[ x ]*`, whose author may take `[ ]` to group.
    pub fn counted_option(&self, option: Range<usize>, source: &str, problems: &mut Problems) {
        let inner = between_brackets(&source[option.clone()]);
        let message = format!(
            "`[ ]` is an option already, here and wherever it stands; write `({inner})` if it only groups"
        );
        problems.warn(option, message);
    }

    /// Warns about `['0'-'9']` and `[0..9]`, which look like classes and are options.
    pub fn optional_range(&self, [open, range, close]: [&Token; 3], problems: &mut Problems) {
        let is_range = matches!(range.kind, Kind::Class(_)) && !range.text.starts_with('[');
        if open.is("[") && is_range && range.touches() && close.touches() {
            let text = range.text;
            let message = format!(
                "these brackets make the range optional; write `({text})` for one of its \
                 characters, or write `[ {text} ]` for an option"
            );
            problems.warn(open.range.start..close.range.end, message);
        }
    }

    /// Warns about parentheses that group to no purpose, as in `F = ( E ) | id`.
    pub fn idle_group(&self, group: &Symbol, source: &str, style: &Style, problems: &mut Problems) {
        if style.is_strict() || self.quotes_parentheses {
            return;
        }
        let inner = between_brackets(&source[group.range.clone()]);
        let message = format!(
            "these parentheses only group, and are no literals; write `\"(\"{inner}\")\"` if you \
             mean literals, or write `{inner}`"
        );
        problems.warn(group.range.clone(), message);
    }
}

/// The warning for what may be a range, a remark, or a sign of some notation.
fn may_be_notation(text: &str, place: Place, style: &Style) -> Option<String> {
    let quoted = if text == "\"" { "'\"'".to_owned() } else { quote_symbol(text) };
    if matches!(text, "…" | "……") || (text == "..." && place == Place::Alone) {
        return Some(format!(
            "`{text}` is a literal, since it stands between no two characters; list every \
             alternative, declare a `token`, or write `{quoted}`"
        ));
    }
    let is_sentence = text.chars().filter(|c| ('一'..='鿿').contains(c)).count() > 4;
    if is_sentence && place != Place::Alone {
        let fixes = format!("remove it if it is a remark, or write `{quoted}`");
        return Some(format!("`{text}` is a literal; {fixes}"));
    }
    if text.chars().any(|c| narrow(c) != c && !is_letter(c)) {
        let narrowed = quote_symbol(&text.chars().map(narrow).collect::<String>());
        return Some(format!(
            "`{text}` is a full-width literal, which matches no ASCII; write `{narrowed}`, or \
             write `{quoted}` to keep it"
        ));
    }
    // No kind of EBNF gives a comparison a meaning.
    let is_sign = !text.contains(is_letter) && !text.contains(['=', '<', '>']);
    if !is_sign || !style.quotes_terminals || style.dialect == Dialect::Bnf {
        return None;
    }
    let meaning = match text {
        "-" => ", and no exception",
        "/" => ", and no choice as in ABNF",
        "," => ", and does not join as under `#![ebnf(iso)]`",
        _ => "",
    };
    Some(format!(
        "this bare `{text}` is a literal{meaning}, though the text quotes others; write `{quoted}`"
    ))
}

/// The few capitals that have no rule, in a grammar that names all its rules with capitals.
fn missing_rules(texts: &[RawText], names: &Names) -> HashSet<String> {
    const FEW: usize = 2;
    let rules = || texts.iter().flat_map(|text| &text.rules);
    let is_capital = |name: &str| matches!(name.trim_end_matches('\'').as_bytes(), [b'A'..=b'Z']);
    let mut missing = HashSet::new();
    for word in rules().flat_map(|rule| &rule.body).filter(|token| token.kind == Kind::Word) {
        let capitals = word.text.matches(|c: char| c.is_ascii_uppercase());
        missing.extend(capitals.filter(|capital| names.get(capital).is_none()).map(str::to_owned));
    }
    if missing.len() > FEW || !rules().all(|rule| is_capital(&rule.name)) {
        missing.clear();
    }
    missing
}

/// The signs that stand where only ε would: alone, in several rules, and each of those a list.
fn list_ends(texts: &[RawText]) -> HashSet<String> {
    let rules = || texts.iter().flat_map(|text| &text.rules);
    let mut lists = HashSet::new();
    for rule in rules() {
        let mut alternatives = rule.body.split(|token| token.kind == Kind::Bar);
        if alternatives.any(|it| it.last().is_some_and(|last| last.text.ends_with(&rule.name))) {
            lists.insert(&rule.name);
        }
    }
    let mut counts = HashMap::<&str, usize>::new();
    let mut elsewhere = HashSet::new();
    for rule in rules() {
        for (at, token) in rule.body.iter().enumerate().filter(|(_, it)| it.kind == Kind::Word) {
            let is_sign = token.text.chars().count() == 1 && !token.text.contains(is_letter);
            if is_sign && stands_alone(&rule.body, at) && lists.contains(&rule.name) {
                *counts.entry(token.text).or_default() += 1;
            } else {
                elsewhere.extend(token.text.chars());
            }
        }
    }
    counts.retain(|sign, count| *count > 1 && !sign.chars().any(|c| elsewhere.contains(&c)));
    counts.into_keys().map(str::to_owned).collect()
}

/// On one line.
fn between_brackets(text: &str) -> String {
    let mut inner = text.chars();
    inner.next();
    inner.next_back();
    inner.as_str().split_whitespace().collect::<Vec<_>>().join(" ")
}
