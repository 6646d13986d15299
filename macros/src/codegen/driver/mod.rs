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

mod build;
mod flow;
mod layout;
mod link;
mod liveness;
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
use flow::{Pure, StatementKind};
use layout::Layout;
use plan::Plan;
use rows::Rows;
use trees::Output;

pub struct Drivers {
    pub items: TokenStream,
    /// For each entry, the body of a function of `input`, `tokens` and `__context`.
    pub bodies: Vec<TokenStream>,
}

pub fn drivers(input: &Input, cursor: &Cursor, report: &mut Report) -> Drivers {
    let Input { grammar, bnf, sources, .. } = *input;
    let types = Types::new(grammar, &bnf.values, sources);
    let plan = Plan::new(input, cursor, &types);
    let mut rows = Rows::new(grammar.terminals.len());
    let mut layouts = Vec::new();
    for output in [Output::Value, Output::Tree] {
        let mut served: Vec<_> = (0..bnf.entries.len()).collect();
        served.retain(|&index| {
            grammar.rules[grammar.entries[index]].ty.is_none() == (output == Output::Tree)
        });
        if !served.is_empty() {
            let rules: Vec<_> = served.iter().map(|&index| bnf.entries[index]).collect();
            layouts.push((Layout::new(&plan, output, &rules, &mut rows), served));
        }
    }

    let mut usage = Usage { lenders: plan.lending.lenders.clone(), ..Usage::default() };
    for (layout, _) in &layouts {
        note_usage(input, layout, &mut usage);
    }
    actions::check_borrows(input, &types, &usage.evals, &usage.lenders, report);
    let actions = Actions::new(input, &types, usage);

    let mut items = actions.items();
    let mut bodies = vec![TokenStream::new(); bnf.entries.len()];
    for (layout, served) in &layouts {
        let driver = write::Driver::new(&plan, &actions, layout);
        items.extend(driver.items(&mut rows));
        for (&index, &function) in served.iter().zip(&layout.entries) {
            bodies[index] = driver.entry(index, function);
        }
    }
    items.extend(rows.item());
    Drivers { items, bodies }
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
            StatementKind::Pure(Pure::Ascribe(id)) => {
                usage.evals.insert(id);
            }
            StatementKind::Shift { terminal, .. }
                if write::converts(input, terminal, statement.defs[0]) =>
            {
                usage.terminals.insert(terminal);
            }
            _ => {}
        }
    }
}
