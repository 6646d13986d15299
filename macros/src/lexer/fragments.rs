//! Writes fragments out in the patterns that name them.
//!
//! ```text
//! fragment DIGIT = "[0-9]";
//! token INT = "-?(?&DIGIT)+";      becomes      -?(?-x:[0-9])+
//! ```
//!
//! The group keeps a `|` or a flag of the fragment inside it. Flags of the pattern, such as `(?i)`,
//! reach in, but for `(?x)`, which would change how the fragment is read.

use std::collections::HashMap;
use std::ops::Range;

use super::regex;
use crate::base::graph::{self, Components, Graph};
use crate::base::{BitSet, Id, IdVec, id};
use crate::grammar::Grammar;
use crate::syntax::{Lint, Loc, Report};

id!(FragmentId);

/// How many bytes fragments may add to a pattern. Each one that uses another twice doubles it.
const MAX_GROWTH: usize = 32_768;

/// A `(?&NAME)` in a pattern.
struct Mention {
    place: Range<usize>,
    fragment: FragmentId,
}

struct Fragments<'a> {
    grammar: &'a Grammar,
    ids: HashMap<&'a str, FragmentId>,
    /// Each as a group. It is `None` until then, and if it has an error.
    groups: IdVec<FragmentId, Option<String>>,
}

/// Each of the grammar's patterns with its fragments written out, unless there is an error.
pub fn expand(grammar: &Grammar, report: &mut Report) -> Option<Vec<String>> {
    let groups = IdVec::filled(None, grammar.fragments.len());
    let mut fragments = Fragments { grammar, ids: HashMap::new(), groups };
    for (index, fragment) in grammar.fragments.iter().enumerate() {
        if fragments.ids.insert(&fragment.name.text, FragmentId::new(index)).is_some() {
            let message = format!("the fragment `{}` is declared twice", fragment.name.text);
            report.error(fragment.name.loc, message);
            return None;
        }
    }
    let uses = fragments.expand_all(report);

    let mut expanded = Vec::new();
    let mut roots = Vec::new();
    for pattern in &grammar.patterns {
        let mentions = fragments.mentions(&pattern.regex, pattern.loc, report);
        roots.extend(mentions.iter().flatten().map(|mention| mention.fragment));
        expanded
            .push(mentions.and_then(|m| fragments.write(&pattern.regex, &m, pattern.loc, report)));
    }
    if fragments.groups.contains(&None) || expanded.contains(&None) {
        return None;
    }
    fragments.warn_of_unused(&graph::reachable(&uses, roots), report);
    expanded.into_iter().collect()
}

impl Fragments<'_> {
    /// Fills in `groups`, and gives the fragments that each fragment names.
    fn expand_all(&mut self, report: &mut Report) -> Graph<FragmentId> {
        let declared = &self.grammar.fragments;
        let mut mentions = IdVec::<FragmentId, _>::default();
        let mut uses = Graph::default();
        for fragment in declared {
            let found = self.mentions(&fragment.regex, fragment.loc, report);
            uses.push(found.iter().flatten().map(|mention| mention.fragment).collect());
            mentions.push(found);
        }
        let components = Components::new(&uses);
        for cycle in components.cyclic(&uses) {
            self.report_cycle(&uses, cycle[0], report);
        }
        // A fragment in a cycle meets one that is not written out, and so stays `None` itself.
        for &id in components.members.iter().flatten() {
            let (fragment, Some(mentions)) = (&declared[id.index()], &mentions[id]) else {
                continue;
            };
            if mentions.is_empty() && !is_valid(&fragment.regex, fragment.loc, report) {
                continue;
            }
            let text = self.write(&fragment.regex, mentions, fragment.loc, report);
            // Under `(?x)` a comment at the end would take the closing bracket.
            let has_open_comment =
                regex::parse(&format!("({})", stand_ins(&fragment.regex, mentions))).is_err();
            let line_end = if has_open_comment { "\n" } else { "" };
            self.groups[id] = text.map(|text| format!("(?-x:{text}{line_end})"));
        }
        uses
    }

    fn mentions(&self, pattern: &str, loc: Loc, report: &mut Report) -> Option<Vec<Mention>> {
        let mut mentions = Vec::new();
        for (place, surroundings) in find_mentions(pattern) {
            let name = &pattern[place.start + "(?&".len()..place.end - 1];
            match (self.ids.get(name), surroundings) {
                (Some(&fragment), Surroundings::Pattern) => {
                    mentions.push(Mention { place, fragment })
                }
                (None, Surroundings::Class) => {}
                (Some(_), Surroundings::Class) => {
                    let help = format!("write a choice instead, as in `((?&{name})|[…])`");
                    report
                        .error(loc, format!("a fragment cannot stand inside `[…]`\nhelp: {help}"));
                    return None;
                }
                (None, Surroundings::Pattern) => {
                    report.error(loc, self.undefined(name));
                    return None;
                }
            }
        }
        // An error is shown in the pattern as it was written.
        let is_sound = mentions.is_empty() || is_valid(&stand_ins(pattern, &mentions), loc, report);
        is_sound.then_some(mentions)
    }

    fn undefined(&self, name: &str) -> String {
        let is_token = self.grammar.terminals.iter().any(|terminal| terminal.to_string() == name);
        let help = if is_token {
            format!("`{name}` is a token; move its pattern to a fragment, and use that in both")
        } else {
            format!("declare it: `fragment {name} = r\"…\";`")
        };
        format!("there is no fragment `{name}`\nhelp: {help}")
    }

    fn write(
        &self,
        pattern: &str,
        mentions: &[Mention],
        loc: Loc,
        report: &mut Report,
    ) -> Option<String> {
        let mut text = String::new();
        let mut done = 0;
        for mention in mentions {
            text += &pattern[done..mention.place.start];
            text += self.groups[mention.fragment].as_ref()?;
            done = mention.place.end;
            if text.len() > done + MAX_GROWTH {
                let message = format!(
                    "this pattern grows by more than {MAX_GROWTH} bytes once its fragments are written out\n\
                     help: make rules of its larger parts, with `#[skip(none)]`"
                );
                report.error(loc, message);
                return None;
            }
        }
        Some(text + &pattern[done..])
    }

    fn report_cycle(&self, uses: &Graph<FragmentId>, start: FragmentId, report: &mut Report) {
        let fragment = |id: FragmentId| &self.grammar.fragments[id.index()];
        let mut message = format!("the fragment `{}` holds itself", fragment(start).name.text);
        if let Some(&next) = graph::shortest_cycle(uses, start).unwrap_or_default().get(1) {
            message += &format!(", through `{}`", fragment(next).name.text);
        }
        message += "\nhelp: a pattern cannot nest; use a repetition, a rule or a scanner function";
        report.error(fragment(start).loc, message);
    }

    fn warn_of_unused(&self, used: &BitSet<FragmentId>, report: &mut Report) {
        for (index, fragment) in self.grammar.fragments.iter().enumerate() {
            let name = &fragment.name.text;
            if !used.contains(FragmentId::new(index)) && !name.starts_with('_') {
                let help = format!("write `(?&{name})` in a pattern, or remove it");
                let message = format!("the fragment `{name}` is never used\nhelp: {help}");
                report.lint(Lint::UnusedToken, fragment.name.loc, message);
            }
        }
    }
}

fn is_valid(pattern: &str, loc: Loc, report: &mut Report) -> bool {
    regex::parse(pattern).map_err(|message| report.error(loc, message)).is_ok()
}

/// The pattern with `(?:NAME)` for each `(?&NAME)`, which is valid and just as long.
fn stand_ins(pattern: &str, mentions: &[Mention]) -> String {
    let mut text = pattern.to_owned();
    for Mention { place, .. } in mentions {
        text.replace_range(place.start..place.start + "(?&".len(), "(?:");
    }
    text
}

#[derive(Clone, Copy)]
enum Surroundings {
    Pattern,
    Class,
}

/// Each `(?&NAME)` whose bracket is not escaped.
fn find_mentions(pattern: &str) -> Vec<(Range<usize>, Surroundings)> {
    let bytes = pattern.as_bytes();
    let mut found = Vec::new();
    let mut open_classes = 0usize;
    let mut at = 0;
    while at < bytes.len() {
        match bytes[at] {
            b'\\' => at += 1,
            b'[' => {
                open_classes += 1;
                // A `]` at the start of a class is one of its characters.
                at += usize::from(bytes.get(at + 1) == Some(&b'^'));
                at += usize::from(bytes.get(at + 1) == Some(&b']'));
            }
            b']' => open_classes = open_classes.saturating_sub(1),
            b'(' if bytes[at..].starts_with(b"(?&") => {
                let rest =
                    pattern[at + "(?&".len()..].trim_start_matches(unicode_ident::is_xid_continue);
                if rest.starts_with(')') {
                    let surroundings =
                        if open_classes > 0 { Surroundings::Class } else { Surroundings::Pattern };
                    found.push((at..pattern.len() - rest.len() + 1, surroundings));
                }
            }
            _ => {}
        }
        at += 1;
    }
    found
}
