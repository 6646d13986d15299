//! What holds for every grammar.

use super::Analysed;
use super::generate::Draft;
use super::reference::{Cfg, Symbol, symbols};
use crate::base::Id;
use crate::base::graph::Components;
use crate::conflicts::explain::{Explanation, explain};
use crate::conflicts::fixes::guarded;
use crate::grammar::{Bnf, Guard, Item, NtId, Sets, TerminalId, lower, productive};
use crate::table::ConflictKind;
use crate::testing::Random;
use crate::theory::lr;

/// Random grammars in which every rule is of use. One in four asks to be rewritten.
fn reduced(seed: u64, count: usize) -> impl Iterator<Item = (Draft, Analysed)> {
    let mut random = Random(seed);
    let drafts = (0..100 * count).map(move |_| {
        let mut draft = Draft::random(&mut random);
        draft.attributes += if random.below(4) == 0 { "#![rewrite]" } else { "" };
        draft
    });
    let analysed =
        drafts.filter_map(|draft| Some((Analysed::try_new(&draft.source()).ok()?, draft)));
    let reduced =
        analysed.filter(|(a, _)| !a.conflicts.is_empty() && Cfg::new(&a.written).is_reduced());
    let found: Vec<_> = reduced.map(|(analysed, draft)| (draft, analysed)).take(count).collect();
    assert_eq!(found.len(), count, "too few random grammars have conflicts");
    found.into_iter()
}

fn explanations(analysed: &Analysed) -> Vec<Explanation> {
    explain(&analysed.grammar, &analysed.bnf, &analysed.sets, &analysed.conflicts, None)
}

fn tokens(terminals: &[TerminalId]) -> Vec<Symbol> {
    terminals.iter().map(|terminal| Symbol::Token(terminal.index())).collect()
}

fn rule(id: NtId) -> Vec<Symbol> {
    vec![Symbol::Rule(id.index())]
}

#[test]
fn the_verdict_is_that_of_the_definition() {
    let mut random = Random(1);
    let mut verdicts = [0, 0];
    for _ in 0..1_500 {
        let source = Draft::random(&mut random).source();
        let analysed = Analysed::new(&source);
        let is_ll1 = Cfg::new(&analysed.written).is_ll1();
        assert_eq!(analysed.conflicts.is_empty(), is_ll1, "{source}");
        verdicts[usize::from(is_ll1)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn every_conflict_has_a_message_even_among_useless_rules() {
    let mut random = Random(2);
    for _ in 0..200 {
        let analysed = Analysed::new(&Draft::random(&mut random).source());
        let problems = analysed.problems();
        assert_eq!(problems.len(), analysed.conflicts.len());
        for problem in problems {
            assert!(problem.message.contains("\n  (1) line "), "{}", problem.message);
            assert!(problem.message.lines().count() <= 22, "{}", problem.message);
        }
    }
}

#[test]
fn every_example_reaches_its_conflict() {
    for (draft, analysed) in reduced(3, 150) {
        let source = draft.source();
        let bnf = &analysed.bnf;
        let cfg = Cfg::new(&analysed.bnf);
        for (conflict, explanation) in analysed.conflicts.iter().zip(explanations(&analysed)) {
            let productive = productive(bnf);
            let mut calls = conflict.choices.iter().flat_map(|choice| &choice.of(bnf).items);
            if !calls.all(|item| item.callee().is_none_or(|callee| productive.contains(callee))) {
                continue;
            }
            let example = explanation.example.unwrap_or_else(|| panic!("{source}\n{conflict:?}"));
            let [first, second, ..] = &example.branches[..] else { panic!("{source}") };
            assert!(conflict.choices.contains(&first.choice) && first.choice != second.choice);
            let owner = first.choice.owner;
            let point = first.derivation.forked().start;
            for branch in &example.branches {
                let sentence = &branch.derivation.tokens;
                let range = branch.derivation.forked();
                let before = &sentence[..range.start];
                let after = &sentence[range.end..];
                assert_eq!(
                    (branch.choice.owner, before),
                    (owner, &first.derivation.tokens[..point])
                );
                assert_eq!(
                    *sentence.get(point).unwrap_or(&analysed.grammar.end()),
                    example.lookahead
                );
                let form = [tokens(before), rule(owner), tokens(after)].concat();
                assert!(cfg.derivations(&rule(example.root), &form) > 0, "{source}");
                let body = symbols(&branch.choice.of(bnf).items);
                assert!(cfg.derivations(&body, &tokens(&sentence[range])) > 0, "{source}");
            }
            if conflict.kind == ConflictKind::FirstFirst {
                assert_eq!(point, cfg.shortest_prefix(owner), "{source}");
            }
        }
    }
}

#[test]
fn every_ambiguous_sentence_has_two_derivations_as_written() {
    let mut found = 0;
    for (draft, analysed) in reduced(4, 120) {
        let source = draft.source();
        let written = &analysed.written;
        for [first, second] in explanations(&analysed).into_iter().filter_map(|e| e.readings) {
            assert_eq!(first.tokens, second.tokens, "{source}");
            assert_ne!(first.taken, second.taken, "{source}");
            let start = rule(written.entries[0]);
            assert_eq!(
                Cfg::new(written).derivations(&start, &tokens(&first.tokens)),
                2,
                "{source}"
            );
            let end = analysed.grammar.end();
            let is_lr1 =
                lr::is_lr1(written, &Sets::new(written, end), end, crate::base::Budget(100_000));
            assert_ne!(is_lr1, Some(true), "{source}");
            found += 1;
        }
    }
    assert!(found > 80, "{found}");
}

#[test]
fn every_fix_removes_its_conflict_when_pasted() {
    let mut followed = 0;
    for (draft, old) in reduced(5, 200) {
        let language = |a: &Analysed| Cfg::new(&a.written).short_sentences(&a.grammar, 4);
        for (conflict, problem) in old.conflicts.iter().zip(old.problems()) {
            let rule = &old.grammar.rules[conflict.rule(&old.bnf)].name.text;
            for help in problem.message.split("\nhelp: ").skip(1) {
                let Some(fixed) = draft.follow(help, rule) else { continue };
                let story = format!("{}\n{}\n{}", draft.source(), problem.message, fixed.source());
                let new =
                    Analysed::try_new(&fixed.source()).unwrap_or_else(|e| panic!("{story}\n{e:?}"));
                assert!(new.conflicts.len() < old.conflicts.len(), "{story}");
                assert_eq!(language(&new), language(&old), "{story}");
                followed += 1;
            }
        }
    }
    assert!(followed > 80, "{followed}");
}

/// Where the items can end in the input, when a guard that holds forces its production.
fn ends(bnf: &Bnf, items: &[Item], input: &[TerminalId], start: usize) -> Vec<usize> {
    let Some((first, rest)) = items.split_first() else { return vec![start] };
    let mut next = match *first {
        Item::Terminal(terminal, _) if input.get(start) == Some(&terminal) => vec![start + 1],
        Item::Terminal(..) => Vec::new(),
        Item::Call(callee, loc) => {
            let holds = |guard: &Guard| {
                let matches =
                    |pattern| !ends(bnf, &[Item::Call(pattern, loc)], input, start).is_empty();
                let mut pairs = guard.positions.iter().zip(&input[start..]);
                start + guard.positions.len() <= input.len()
                    && pairs.all(|(set, terminal)| set.contains(*terminal))
                    && guard.pattern.is_none_or(matches)
            };
            let mut open: Vec<_> = bnf.nonterminals[callee].productions.iter().collect();
            let forced = open.iter().copied().find(|it| it.guard.as_ref().is_some_and(holds));
            open.retain(|production| production.guard.is_none());
            let open = forced.map_or(open, |forced| vec![forced]);
            open.iter().flat_map(|taken| ends(bnf, &taken.items, input, start)).collect()
        }
        _ => vec![start],
    };
    next.sort_unstable();
    next.dedup();
    next.into_iter().flat_map(|place| ends(bnf, rest, input, place)).collect()
}

#[test]
fn a_guard_that_is_offered_loses_no_sentence() {
    // Those with rows alone, and those with patterns.
    let mut checked = [0, 0];
    for (draft, old) in reduced(6, 400).filter(|(draft, _)| draft.attributes.is_empty()) {
        let Analysed { sources, grammar, written, sets, conflicts, .. } = &old;
        let left_calls = sets.left_calls(written);
        if Components::new(&left_calls).cyclic(&left_calls).next().is_some() {
            continue;
        }
        for guarded in guarded(sources, grammar, (written, sets), conflicts).iter().map(lower) {
            let start = Item::Call(guarded.entries[0], grammar.rules[grammar.entries[0]].name.loc);
            let terminal = |letter: char| {
                grammar.terminals.ids().find(|&t| grammar.terminals[t].to_string().contains(letter))
            };
            for sentence in Cfg::new(written).short_sentences(grammar, 6) {
                let input: Vec<_> = sentence.chars().filter_map(terminal).collect();
                assert!(
                    ends(&guarded, &[start], &input, 0).contains(&input.len()),
                    "{}\n{sentence}",
                    draft.source()
                );
            }
            checked[usize::from(!guarded.patterns().is_empty())] += 1;
        }
    }
    assert!(checked[0] >= 30 && checked[1] >= 10, "{checked:?}");
}
