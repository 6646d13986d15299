//! Parsing on after errors.
//!
//! A fork finds the next error while the machine waits behind it. Edits of the tokens are tried on
//! more forks, and the machine then takes the text with the best edit made:
//!
//! ```text
//! retrun total; f(x);
//!        ^^^^^ expected "=" or "("
//!
//! put "return" for `retrun`    parses to the end, and is spelt alike: the repair
//! insert "=" before `total`    parses to the end
//! delete `total`               fails at `;`
//! ```
//!
//! | File | Job |
//! |---|---|
//! | `ways` | decides the guards with rules that have looked at the error |
//! | `survey` | reads up to the error, with `layout` watching the indentation |
//! | `closers` | tries the closers that the indentation says are lost |
//! | `search` | tries respellings and small edits, and picks the best of all |
//! | `relexing` | judges those edits where the tokens after them depend on the parse |
//! | `synchronise` | skips and pops when no edit works |
//! | `plan` | holds the choice until the machine has come up to its place |
//! | `changes` | words what was done, and turns it into an edit of the text |
//! | `lockstep` | keeps the machine in step with the actions that tokens depend on |
//! | `guesses`, `rescue` | what such tokens are taken for, and whether an error may rest on that |
//! | `panic` | the textbook's method, in place of `closers`, `search` and `synchronise` |

mod anchors;
mod changes;
mod closers;
mod edit;
mod guesses;
mod layout;
mod lines;
mod literals;
mod lockstep;
mod panic;
mod parser;
mod plan;
mod relexing;
mod rescue;
mod search;
mod spacing;
mod spelling;
mod survey;
mod synchronise;
mod unfinished;
mod ways;

use alloc::vec::Vec;

pub use guesses::Origin;
pub(crate) use guesses::{Guesses, Oracle};
pub(crate) use lockstep::Lockstep;
pub(crate) use parser::Parser;

use crate::lexer::Tokens;
use crate::machine::{Event, Machine};
use crate::tables::{Tables, TreeStep};
use crate::tree::Log;
use crate::{Error, Grammar, Tree};

/// What `recover` makes of any text: a tree, and the errors that it went past.
///
/// # Example
///
/// ```
/// ll1::grammar! {
///     token NAME = r"[a-z]+";
///     Program -> ("print" NAME ";")*;
/// }
///
/// let recovered = recover("print a  print b;  print c;;  print d;");
/// let errors: Vec<_> = recovered.errors.iter().map(|error| error.message()).collect();
/// assert_eq!(errors, [
///     r#"expected ";", found "print" (missing ";")"#,
///     r#"expected "print" or end of input, found ";" (unexpected ";")"#,
/// ]);
/// ```
#[derive(Debug)]
pub struct Recovered<'input> {
    /// Holds every byte of the input. Skipped text is in error nodes, and what recovery made up is
    /// marked as missing.
    pub tree: Tree<'input>,
    /// In the order of the input, and at most [`MAX_ERRORS`](Self::MAX_ERRORS). It is empty exactly
    /// when the text is a sentence. The first is at the place where `parse` finds a syntax error.
    pub errors: Vec<Error>,
}

impl Recovered<'_> {
    /// The most errors that are reported. The rest of the input is still parsed into the tree.
    pub const MAX_ERRORS: usize = parser::MAX_ERRORS;
}

/// Parses any text into a tree.
pub fn recover<'input>(
    grammar: &'static Grammar,
    entry: usize,
    input: &'input str,
    tokens: &mut dyn Tokens,
) -> Recovered<'input> {
    recover_observed(grammar, entry, input, tokens, &mut |_| {})
}

pub(crate) fn recover_observed<'input>(
    grammar: &'static Grammar,
    entry: usize,
    input: &'input str,
    tokens: &mut dyn Tokens,
    observer: &mut dyn FnMut(Event),
) -> Recovered<'input> {
    with_tree(grammar, input, observer, |listener| {
        let machine = Machine::new(grammar.tables, entry, listener);
        Parser::new(grammar, machine, entry, input, tokens).finish()
    })
}

/// Builds the tree of the events that `parse` gives to its listener.
pub(crate) fn with_tree<'input>(
    grammar: &'static Grammar,
    input: &'input str,
    observer: &mut dyn FnMut(Event),
    parse: impl FnOnce(&mut dyn FnMut(Event)) -> Vec<Error>,
) -> Recovered<'input> {
    let recovered = Log::new(grammar, input).and_then(|mut log| {
        let errors = parse(&mut |event| {
            observer(event);
            record(event, grammar.tables, &mut log);
        });
        Ok(Recovered { tree: log.finish_recovered()?, errors })
    });
    recovered.unwrap_or_else(|too_large| Recovered {
        tree: Tree::unparsed(grammar),
        errors: Vec::from([too_large]),
    })
}

fn record(event: Event, tables: &Tables, log: &mut Log) {
    match event {
        Event::Match(terminal, token) if terminal != tables.end() => {
            log.token(terminal, token.start, token.end);
        }
        Event::Match(..) | Event::Expand(..) | Event::Assume(_) | Event::Pop => {}
        Event::Insert(terminal) | Event::MissingToken(terminal) => log.missing_token(terminal),
        Event::MissingRule(id) => {
            log.missing_rule(tables.nonterminal(id).rule.expect("it is a rule"))
        }
        Event::Skip(token) => log.skipped(token.kind, token.start, token.end),
        // The log places a node by its tokens.
        Event::Tree(TreeStep::Open) => log.open(0),
        Event::Tree(TreeStep::Close(alternative)) => log.close(alternative),
        Event::Tree(TreeStep::CloseWithChild(alternative)) => log.close_with_child(alternative),
        Event::Tree(TreeStep::Rewind) => log.rewind(),
        Event::Tree(TreeStep::Forward) => log.forward(),
        Event::Tree(TreeStep::Hold) => log.hold(),
        Event::Tree(TreeStep::Resume(checkpoint)) => log.resume(checkpoint as usize),
        Event::Tree(TreeStep::Release(count)) => log.release(count as usize),
    }
}
