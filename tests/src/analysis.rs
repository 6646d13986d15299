//! Checks of an `Analysis` against Earley's recogniser.

use ll1::Analysis;
use ll1::analysis::{Action, Automaton, Method, Step};

use crate::earley::Cfg;

/// The strings of terminals up to a length, as many as make a quick test, and some longer sentences.
pub fn inputs(analysis: &Analysis) -> Vec<Vec<ll1::Terminal>> {
    let grammar = analysis.grammar();
    let terminals: Vec<_> = grammar.terminals().filter(|terminal| !terminal.is_end()).collect();
    let mut inputs = vec![Vec::new()];
    let mut next = 0;
    while inputs.len() < 150 && inputs.get(next).is_some_and(|input| input.len() < 8) {
        let prefix = inputs[next].clone();
        inputs.extend(terminals.iter().map(|&terminal| [&prefix[..], &[terminal]].concat()));
        next += 1;
    }
    for (number, sentence) in grammar.sentences(1, 9).take(15).enumerate() {
        let mut input = sentence.terminals().to_vec();
        inputs.push(input.clone());
        if !input.is_empty() {
            input.remove(number % input.len());
            inputs.push(input);
        }
    }
    inputs
}

/// The tables of every method without a conflict, and the text of every step, have the language of
/// `reference`, whose terminals are the literals. Gives how many inputs were sentences.
///
/// # Panics
///
/// If one does not.
pub fn check_languages(analysis: &Analysis, reference: &Cfg) -> usize {
    let verdicts = [analysis.is_slr1(), analysis.is_lalr1(), analysis.is_lr1()];
    let mut automata = Vec::new();
    for (&method, verdict) in Method::ALL.iter().zip(verdicts) {
        let automaton = analysis.lr(method).unwrap();
        assert_eq!(automaton.conflicts().is_empty(), verdict, "{automaton}");
        automata.extend(verdict.then_some(automaton));
    }
    let mut steps: Vec<_> = Step::ALL.iter().filter_map(|&s| analysis.after(s).ok()).collect();
    steps.dedup_by_key(|step| step.rules());
    let steps: Vec<_> = steps.iter().map(|step| read(step.rules())).collect();
    let end = analysis.grammar().terminals().last().unwrap();
    let mut sentences = 0;
    for input in inputs(analysis) {
        let literals: Vec<_> = input.iter().map(|terminal| terminal.literal().unwrap()).collect();
        let names: Vec<_> = input.iter().map(ll1::Terminal::name).collect();
        let is_sentence = reference.accepts(&literals);
        for automaton in &automata {
            let accepted = drive(automaton, &[&input[..], &[end]].concat());
            assert_eq!(accepted, is_sentence, "{input:?}\n{automaton}");
        }
        for step in &steps {
            assert_eq!(step.accepts(&names), is_sentence, "{input:?}\n{step:?}\n{analysis}");
        }
        sentences += usize::from(is_sentence);
    }
    sentences
}

/// Reads the rules of a step. Its literals keep their quotes, and must have no spaces.
pub fn read(rules: &str) -> Cfg {
    Cfg::new(&rules.replace(";\n", " ;\n").replace(" ε ", " ").replace(" ε\n", "\n"))
}

/// The textbook's shift-reduce parser.
fn drive(automaton: &Automaton, mut input: &[ll1::Terminal]) -> bool {
    let (states, mut stack) = (automaton.states(), vec![0]);
    // With a rule that derives nothing, SLR(1) can reduce for ever on a wrong input.
    const MAX_STEPS: usize = 5000;
    for _ in 0..MAX_STEPS {
        match states[stack[stack.len() - 1]].actions(input[0])[..] {
            [Action::Shift(state)] => {
                stack.push(state);
                input = &input[1..];
            }
            [Action::Reduce(number)] => {
                let production = automaton.productions()[number];
                stack.truncate(stack.len() - production.symbols().len());
                stack.push(states[stack[stack.len() - 1]].goto(production.rule()).unwrap());
            }
            [Action::Accept] => return true,
            _ => break,
        }
    }
    false
}
