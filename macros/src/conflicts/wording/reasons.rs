//! Says why a terminal is in a FIRST or a FOLLOW set.

use super::statement::Listing;
use super::written::Written;
use crate::conflicts::explain::{Example, Follow, Use};
use crate::grammar::{Item, Role};
use crate::syntax::Loc;

/// The most links shown of a chain of rules.
const MAX_LINKS: usize = 4;

impl Written<'_> {
    pub(super) fn reasons(&self, example: &Example, listing: &Listing) -> Vec<String> {
        let mut chains: Vec<(String, String)> = Vec::new();
        for branch in &example.branches {
            let label = listing.label(branch.choice).unwrap_or_default();
            let Some(chain) = self.starts(&branch.opening) else { continue };
            match chains.iter_mut().find(|known| known.1 == chain) {
                Some(known) => known.0 += &format!(" and {label}"),
                None => chains.push((label, chain)),
            }
        }
        let first = |(labels, chain)| format!("note: {labels} can start with {chain}");
        let mut lines: Vec<_> = chains.into_iter().map(first).collect();
        if let Some(follow) = &example.follow {
            lines.extend(self.follows(example, follow));
        }
        lines
    }

    /// The rules from a symbol down to its first terminal, if there are any.
    fn starts(&self, opening: &[Use]) -> Option<String> {
        let mut links = Vec::new();
        for &place in opening {
            let (name, loc) = match self.item(place) {
                Item::Call(callee, loc) if self.role(callee) == Role::Rule => {
                    (self.name(callee), loc)
                }
                Item::Terminal(terminal, loc) => (self.terminal(terminal), loc),
                _ => continue,
            };
            links.push((name, loc));
        }
        let (first, rest) = links.split_first().filter(|links| !links.1.is_empty())?;
        Some(format!("{}, which can start with {}", first.0, self.chain(rest, "start with")))
    }

    fn follows(&self, example: &Example, follow: &Follow) -> Vec<String> {
        let inner = example.branches[0].choice.owner;
        let subject = match self.role(inner) {
            Role::Rest => format!("`{}`", self.rule_name(inner)),
            _ => self.name(inner),
        };
        let follower = self.following(follow);
        let passed = &follow.calls[..follow.calls.len().saturating_sub(follower.iter().len())];
        let mut ends = Vec::new();
        for &call in passed.iter().filter(|call| self.role(call.choice.owner) == Role::Rule) {
            ends.push((self.name(call.choice.owner), self.loc(call)));
        }
        if ends.first().is_some_and(|end| end.0 == subject && self.role(inner) == Role::Rest) {
            ends.remove(0);
        }
        let outer = ends.last().map_or(&subject, |end| &end.0);
        let mut parts = Vec::new();
        if !ends.is_empty() {
            parts.push(format!("{subject} can end {}", self.chain(&ends, "end")));
        }
        match follower {
            None => parts.push(format!("the input can end after {outer}")),
            Some((at, name)) => {
                let place = follow.opening[at];
                let text = self.production(self.origin(place.choice)).text;
                let line = self.line_in_brackets(self.loc(place));
                parts.push(format!("{name} can come after {outer} in `{text}`{line}"));
                parts.extend(self.starts(&follow.opening[at..]).map(|chain| {
                    match chain.strip_prefix(&format!("{name}, which")) {
                        Some(rest) => format!("{name}{rest}"),
                        None => format!("that can start with {chain}"),
                    }
                }));
            }
        }
        if let [only] = &parts[..] {
            return vec![format!("note: {only}")];
        }
        let heading =
            format!("note: {} can follow {subject}, because", self.terminal(example.lookahead));
        [heading].into_iter().chain(parts.iter().map(|part| format!("  {part}"))).collect()
    }

    /// The place that the lookahead follows from, to underline.
    pub(super) fn follower(&self, example: &Example) -> Option<(Loc, String)> {
        let follow = example.follow.as_ref()?;
        let loc = self.loc(follow.opening[self.following(follow)?.0]);
        let terminal = self.terminal(example.lookahead);
        let inner = example.branches[0].choice.owner;
        let rule = self.rule_name(inner);
        let what =
            if self.role(inner) == Role::Rest { format!("`{rule}`") } else { self.name(inner) };
        Some((
            loc,
            format!(
                "FIRST/FOLLOW conflict in `{rule}`: the {terminal} that can follow {what} comes from here"
            ),
        ))
    }

    /// The first symbol on the way to the lookahead that the user wrote: its index, and its name.
    fn following(&self, follow: &Follow) -> Option<(usize, String)> {
        follow.opening.iter().enumerate().find_map(|(at, &place)| {
            let name = match self.item(place) {
                Item::Terminal(terminal, _) => self.terminal(terminal),
                Item::Call(callee, loc) => match self.role(callee) {
                    Role::Rest => return None,
                    Role::Loop if loc == self.bnf.nonterminals[place.choice.owner].loc => {
                        format!("another round of {}", self.name(callee))
                    }
                    _ => self.name(callee),
                },
                _ => return None,
            };
            Some((at, name))
        })
    }

    /// `` `A` (line 1), which can end `B` (line 2)``.
    fn chain(&self, links: &[(String, Loc)], verb: &str) -> String {
        let link = |(name, loc): &(String, Loc)| format!("{name}{}", self.line_in_brackets(*loc));
        let join = |links: &[(String, Loc)]| {
            links.iter().map(link).collect::<Vec<_>>().join(&format!(", which can {verb} "))
        };
        if links.len() <= MAX_LINKS {
            return join(links);
        }
        let head = &links[..MAX_LINKS - 2];
        let tail = &links[links.len() - 2..];
        format!("{}, and so on to {}", join(head), join(tail))
    }

    fn item(&self, place: Use) -> Item {
        place.choice.of(self.bnf).items[place.at]
    }

    fn loc(&self, place: Use) -> Loc {
        match self.item(place) {
            Item::Call(_, loc) | Item::Terminal(_, loc) => loc,
            _ => self.origin(place.choice).loc,
        }
    }
}
