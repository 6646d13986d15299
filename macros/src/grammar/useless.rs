//! Rules and tokens that take part in no sentence.

use crate::base::graph::{Components, Graph, reachable};
use crate::base::{BitSet, Id, join_words};
use crate::grammar::{Bnf, Grammar, Item, NtId, Role, Terminals, productive};
use crate::syntax::{Lexing, Lint, Report};

/// Reports rules that derive nothing as errors, and what is never used as warnings.
pub fn check_useless(grammar: &Grammar, written: &Bnf, report: &mut Report) {
    let calls = written.calls();
    check_unproductive(written, &calls, report);
    let reached = reachable(&written.uses(), written.entries.iter().copied());
    for (id, rule) in grammar.rules.entries() {
        let name = &rule.name.text;
        if !reached.contains(NtId::new(id.index())) && !name.starts_with('_') {
            let help = "use it in another rule, or mark it `pub` to make it an entry point";
            let message = format!("the rule `{name}` is never used\nhelp: {help}");
            report.lint(Lint::UnusedRule, rule.name.loc, message);
        }
    }
    let mut used = Terminals::default();
    for production in written.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions) {
        for item in &production.items {
            if let Item::Terminal(terminal, _) = *item {
                used.insert(terminal);
                used.insert(grammar.lexed_as(terminal));
            }
        }
    }
    for (id, terminal) in grammar.terminals.entries() {
        // A literal that only `soft`, a guard or a precedence level names is no declaration.
        let is_declared = !grammar.is_literal(id)
            || terminal.mapping.is_some()
            || terminal.lexing == Lexing::Contextual;
        let is_used = used.contains(id)
            || terminal.soft_as.is_some()
            || terminal.to_string().starts_with('_');
        if let Some(loc) = terminal.loc.filter(|_| is_declared && !is_used) {
            let help = "use it in a rule, or remove it; for text to ignore, write `skip r\"…\";`";
            let message = format!("the token `{terminal}` is never used\nhelp: {help}");
            report.lint(Lint::UnusedToken, loc, message);
        }
    }
}

/// A rule that fails only because it calls a broken one is not reported.
fn check_unproductive(bnf: &Bnf, calls: &Graph<NtId>, report: &mut Report) {
    let productive = productive(bnf);
    let is_broken = |id: &NtId| !productive.contains(*id);
    let broken_calls = |(id, callees): (NtId, &Vec<NtId>)| {
        callees.iter().copied().filter(|callee| is_broken(&id) && is_broken(callee)).collect()
    };
    let needs: Graph<NtId> = calls.entries().map(broken_calls).collect();
    let components = Components::new(&needs);
    for cycle in components.cyclic(&needs) {
        let members: BitSet<NtId> = cycle.iter().copied().collect();
        let could_end = |&id: &NtId| {
            let mut productions = bnf.nonterminals[id].productions.iter();
            productions.any(|p| {
                p.items.iter().filter_map(|item| item.callee()).all(|c| !members.contains(c))
            })
        };
        if cycle.iter().any(could_end) {
            continue;
        }
        let rules: Vec<_> = cycle
            .iter()
            .map(|&id| &bnf.nonterminals[id])
            .filter(|nt| nt.role == Role::Rule)
            .collect();
        let mut names: Vec<_> =
            rules.iter().take(5).map(|rule| format!("`{}`", rule.name)).collect();
        let Some(first) = names.first().cloned() else { continue };
        names.extend((rules.len() > 5).then(|| format!("{} more", rules.len() - 5)));
        let cause = match rules.len() {
            1 => format!("each of its alternatives needs another {first}"),
            _ => {
                format!("each alternative of {} needs one of them again", join_words(&names, "and"))
            }
        };
        let help = "add an alternative that ends the recursion";
        report.error(rules[0].loc, format!("{first} derives no sentence: {cause}\nhelp: {help}"));
    }
}
