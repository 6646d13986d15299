//! Any grammar through `analyze!`, against the naive sets and Earley.

use ll1::Analysis;
use ll1_tests::analysis::check_languages;

use crate::earley::Cfg;
use crate::naive::is_reduced_and_ll1;
use crate::parsers::check_sets;

static ANALYSES: &[(&str, Analysis)] = include!(concat!(env!("OUT_DIR"), "/analyses.rs"));

#[test]
fn the_sets_and_the_verdict_are_the_textbooks() {
    let mut verdicts = Vec::new();
    for (rules, analysis) in ANALYSES {
        let is_reduced =
            analysis.unproductive_rules().is_empty() && analysis.unreachable_rules().is_empty();
        let cfg = Cfg::new(rules);
        assert_eq!(is_reduced && analysis.is_ll1(), is_reduced_and_ll1(&cfg), "{rules}");
        if is_reduced {
            check_sets(analysis.grammar(), &cfg);
            assert!(!analysis.is_ll1() || analysis.is_lr1(), "{rules}");
            verdicts.push(analysis.is_ll1());
        }
    }
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
}

#[test]
fn the_lr_tables_and_the_rewrites_keep_the_language() {
    let counts =
        ANALYSES.iter().map(|(rules, analysis)| check_languages(analysis, &Cfg::new(rules)));
    assert!(counts.sum::<usize>() > ANALYSES.len());
}
