//! The fast, typed parser.
//!
//! The default driver is a loop over *states*: the start of each rule that can recur, and each
//! place that such a rule returns to. A state is a small function. It reads its choices from the
//! static table, calls actions, and gives the next state. What must last from one state to another
//! waits on the heap, in a stack for each type.
//!
//! ```text
//! E: i64 -> "(" e:E ")" => e + 1 | "x" => 0;
//!
//! E:    match TABLE[row of E][next token] {
//!           1 => { shift "(";  returns.push(E_1);  E }
//!           2 => { shift "x";  numbers.push(action_1());  returns.pop() }
//!       }
//! E_1:  e = numbers.pop();  expect ")";  numbers.push(action_0(e));  returns.pop()
//! ```
//!
//! | Pass | Job |
//! |---|---|
//! | `build` | lays each rule out as a control-flow graph |
//! | `link` | makes each call a jump or a native call, as the back end asks |
//! | `simplify`, `liveness` | drop what does nothing |
//! | `structure` | cuts the graph into states of bounded size |
//! | `write` | spells those out |
//!
//! `layout` runs the passes, once for each `output`. They share these terms:
//!
//! | Term | Meaning |
//! |---|---|
//! | function | a rule's part of the graph; in Rust it is a *state* that becomes an `fn` |
//! | native call | a Rust call, on the thread's stack |
//! | jump | a call that pushes its return point on the heap, unless it is a tail call |
//! | unit | functions that jump to each other, and so share one loop over states |
//! | level | the copy of a precedence rule for the operators from one precedence on |
//! | lender | arguments that borrow from the caller, and so make the call themselves |

mod build;
mod entries;
mod flow;
mod layout;
mod link;
mod liveness;
mod output;
mod plan;
mod rows;
mod simplify;
mod structure;
mod trees;
mod variables;
mod write;

use proc_macro2::TokenStream;

use super::Input;
use super::actions::{self, Actions, Usage};
use super::lexer::Cursor;
use super::types::Types;
use crate::syntax::Report;
pub use entries::Bodies;
use flow::{Pure, StatementKind};
use layout::{Layout, layouts};
use output::Output;
use plan::Plan;
use write::Driver;

pub struct Drivers {
    pub items: TokenStream,
    /// For each of the grammar's entries.
    pub bodies: Vec<Bodies>,
}

/// A layout, and the indices of the grammar's entries that it serves.
struct Serving {
    layout: Layout,
    entries: Vec<usize>,
}

pub fn drivers(input: &Input, cursor: &Cursor, report: &mut Report) -> Drivers {
    let Input { grammar, bnf, sources, .. } = *input;
    let types = Types::new(grammar, &bnf.values, sources);
    actions::check_names(input, report);
    let plan = Plan::new(input, cursor, &types);
    let mut all = Vec::new();
    for output in [Output::Value, Output::Tree, Output::Script, Output::Replay] {
        let served: Vec<_> =
            (0..bnf.entries.len()).filter(|&entry| serves(input, output, entry)).collect();
        if served.is_empty() {
            continue;
        }
        let rules: Vec<_> = served.iter().map(|&entry| bnf.entries[entry]).collect();
        for layout in layouts(&plan, output, &rules) {
            all.push(Serving { layout, entries: served.clone() });
        }
    }

    // All drivers call the same function for an action, so its signature must suit each.
    let mut usage = Usage { lenders: plan.lending.lenders.clone(), ..Usage::default() };
    for Serving { layout, .. } in &all {
        note_usage(input, layout, &mut usage);
    }
    actions::check_borrows(input, &types, &usage.evals, &usage.lenders, report);
    let runs_code = !usage.evals.is_empty() || !usage.terminals.is_empty();
    let actions = Actions::new(input, &types, usage);

    let drivers: Vec<_> =
        all.iter().map(|it| Driver::new(&plan, &actions, &it.layout, &it.entries)).collect();
    let mut items = actions.items();
    items.extend(write::derive_function(&plan, &actions));
    for driver in &drivers {
        items.extend(driver.items());
    }
    let callers = entries::Callers { plan: &plan, drivers: &drivers, runs_code };
    let bodies = (0..bnf.entries.len()).map(|entry| callers.bodies(entry)).collect();
    Drivers { items, bodies }
}

/// Whether the entry at this index needs a driver with this output.
fn serves(input: &Input, output: Output, entry: usize) -> bool {
    let grammar = input.grammar;
    let has_type = grammar.rules[grammar.entries[entry]].ty.is_some();
    match output {
        Output::Value => has_type,
        Output::Tree => !has_type,
        // No recogniser can run ahead of the actions if a token depends on those.
        Output::Script => has_type && grammar.has_fallbacks() && !grammar.has_derived_tokens(),
        Output::Replay => grammar.recovers_values(),
    }
}

fn note_usage(input: &Input, layout: &Layout, usage: &mut Usage) {
    for statement in layout.statements() {
        match statement.kind {
            StatementKind::Code(id) | StatementKind::Lend(id, _) => {
                usage.evals.insert(id);
                for (index, var) in statement.uses.iter().enumerate() {
                    if var.is_some_and(|var| statement.outliving.contains(&var)) {
                        usage.outliving.insert((id, index));
                    }
                }
            }
            StatementKind::Pure(Pure::Ascribe(id)) | StatementKind::Fallback(id) => {
                usage.evals.insert(id);
            }
            StatementKind::Shift { terminal, .. }
                if layout.output != Output::Script
                    && write::converts(input, terminal, statement.defs[0]) =>
            {
                usage.terminals.insert(terminal);
            }
            _ => {}
        }
    }
}
