//! Refuses the borrows that no driver can keep alive, before rustc meets them in generated code.
//!
//! Types are opaque here, so only what plainly borrows is refused: `&name`, `&name.field`,
//! `&function(…)`, or a well-known method on a well-known type.

use proc_macro2::{Spacing, TokenStream, TokenTree};

use crate::base::BitSet;
use crate::base::graph::{reachable, reversed};
use crate::codegen::Input;
use crate::codegen::context::Ownership;
use crate::codegen::types::Types;
use crate::grammar::{Eval, EvalId, Item, NtId, SlotId, Type, ValueOp};
use crate::syntax::{Code, Report};

const OWNERS: [&str; 5] = ["String", "Vec<", "Box<", "std::string::String", "std::vec::Vec<"];
const OWNING_METHODS: [&str; 9] = [
    "to_string",
    "to_owned",
    "to_vec",
    "to_uppercase",
    "to_lowercase",
    "repeat",
    "replace",
    "join",
    "concat",
];
const BORROWING_METHODS: [&str; 14] = [
    "as_str",
    "as_slice",
    "as_bytes",
    "as_ref",
    "as_mut",
    "as_mut_str",
    "as_mut_slice",
    "iter",
    "iter_mut",
    "chars",
    "trim",
    "first",
    "last",
    "lines",
];

/// `used` has the steps that a driver takes, and `lenders` the arguments that make their own call.
pub fn check_borrows(
    input: &Input,
    types: &Types,
    used: &BitSet<EvalId>,
    lenders: &BitSet<EvalId>,
    report: &mut Report,
) {
    let values = &input.bnf.values;
    for id in used.iter() {
        match &values.evals[id] {
            Eval::Action { code, reads, result }
                if matches!(values.types[*result], Type::Inferred(..)) =>
            {
                if let Some(name) = borrowed_binding(input, code, &reads.bindings) {
                    let message = format!(
                        "a group's value cannot borrow from `{name}`, which moves while the parser goes on\n\
                         help: give a value of its own, or borrow `{name}` in the action that uses the group"
                    );
                    report.error(code.loc, message);
                }
            }
            Eval::Arguments { arguments, reads } => {
                if lenders.contains(id) {
                    check_reports(input, arguments, &reads.bindings, report);
                }
                for (_, code) in
                    arguments.iter().filter(|(slot, _)| types.is_lent(values.slots[*slot].ty))
                {
                    check_context(input, types, id, code, &reads.bindings, report);
                    if !lenders.contains(id) {
                        check_moved_argument(input, code, &reads.bindings, report);
                    }
                }
            }
            _ => {}
        }
    }
}

/// Checks an argument of a call that is not made where the argument is worked out.
fn check_moved_argument(input: &Input, code: &Code, bindings: &[SlotId], report: &mut Report) {
    let (what, instead) = match borrowed_binding(input, code, bindings) {
        Some(name) => (format!("`{name}`"), format!("`{name}` or a clone of it")),
        None if borrows_new_value(&input.sources.code[code.id]) => {
            ("a new value".into(), "it".into())
        }
        None => return,
    };
    let message = format!(
        "this argument cannot borrow {what}: the rewrite writes the call out in its caller, where values move\n\
         help: pass {instead} by value, or let the rules that are called here start differently"
    );
    report.error(code.loc, message);
}

/// Whether the code is a reference to the result of a function, a macro or a method that makes a value.
fn borrows_new_value(tokens: &TokenStream) -> bool {
    match &words(tokens).iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["&", "*", ..] => false,
        ["&", .., ".", method, "()"] => OWNING_METHODS.contains(method),
        ["&", .., name, "!", _] => ["format", "vec"].contains(name),
        ["&", .., function, "()"] => function.starts_with(char::is_lowercase) && *function != "mut",
        _ => false,
    }
}

/// The rule that these arguments call needs the reports too, while they still borrow.
fn check_reports(
    input: &Input,
    arguments: &[(SlotId, Code)],
    bindings: &[SlotId],
    report: &mut Report,
) {
    let Some(name) = input.grammar.options.reports.as_ref().map(|name| &name.text) else { return };
    if bindings.iter().any(|&slot| input.bnf.values.slots[slot].name == *name) {
        return;
    }
    for (_, code) in arguments.iter().filter(|(_, code)| code.mention(name).is_some()) {
        let message = format!(
            "the arguments of a rule that borrows cannot use `{name}`\n\
             help: work the value out in a group before the call, as in `value:(() => …)`"
        );
        report.error(code.loc, message);
    }
}

fn check_context(
    input: &Input,
    types: &Types,
    id: EvalId,
    code: &Code,
    bindings: &[SlotId],
    report: &mut Report,
) {
    let Some(context) = &types.context else { return };
    let name = &context.name;
    let is_hidden = bindings.iter().any(|&slot| input.bnf.values.slots[slot].name == *name);
    let is_borrowed = borrows(&input.sources.code[code.id], name);
    let clashes = match context.ownership {
        _ if is_hidden => false,
        Ownership::Shared => false,
        Ownership::Unique => is_borrowed || code.is_just(name),
        Ownership::Owned => is_borrowed && callee_needs(input, id, name),
    };
    if clashes {
        let message = format!(
            "an argument cannot borrow the context `{name}`, since the rule that is called gets that too\n\
             help: leave the parameter out, and use `{name}` in that rule's actions"
        );
        report.error(code.loc, message);
    }
}

/// Whether the rule that gets these arguments leads to code that mentions the name.
fn callee_needs(input: &Input, arguments: EvalId, name: &str) -> bool {
    let bnf = input.bnf;
    let mut users = Vec::new();
    let mut callees: Vec<NtId> = Vec::new();
    for (owner, nonterminal) in bnf.nonterminals.entries() {
        for production in &nonterminal.productions {
            for (index, &item) in production.items.iter().enumerate() {
                let Item::Value(ValueOp::Eval(id)) = item else { continue };
                if bnf.values.evals[id].pieces().iter().any(|code| code.mention(name).is_some()) {
                    users.push(owner);
                }
                if id == arguments {
                    callees.extend(production.items.get(index + 1).and_then(|next| next.callee()));
                }
            }
        }
    }
    let leading = reachable(&reversed(&bnf.calls()), users);
    callees.into_iter().any(|callee| leading.contains(callee))
}

/// The binding that the code's value plainly borrows from.
fn borrowed_binding<'a>(input: &Input<'a>, code: &Code, bindings: &[SlotId]) -> Option<&'a str> {
    let values = &input.bnf.values;
    let tokens = &input.sources.code[code.id];
    let words = words(tokens);
    for &slot in bindings {
        let name = values.slots[slot].name.as_str();
        let is_owner = match values.types[values.slots[slot].ty] {
            Type::Written(ty) => {
                let spelling = input.sources.code[ty].to_string().replace(' ', "");
                OWNERS.iter().any(|owner| {
                    spelling == *owner || owner.ends_with('<') && spelling.starts_with(owner)
                })
            }
            Type::List(_) => true,
            _ => false,
        };
        let is_borrowed = match &words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["&", only] | ["&", "mut", only] => *only == name && !is_reference(input, slot),
            ["&", first, "[]"] | ["&", "*", first] => *first == name && is_owner,
            [first, ".", method, "()"] => {
                *first == name && is_owner && BORROWING_METHODS.contains(method)
            }
            _ => false,
        };
        if is_borrowed {
            return Some(name);
        }
    }
    None
}

/// A reference to a reference may be coerced to the inner one, which borrows nothing from it.
fn is_reference(input: &Input, slot: SlotId) -> bool {
    let values = &input.bnf.values;
    match values.types[values.slots[slot].ty] {
        Type::Written(ty) => input.sources.code[ty].to_string().starts_with('&'),
        Type::Text | Type::Inferred(..) => true,
        _ => false,
    }
}

/// The tokens as text, and of a group only its brackets.
fn words(tokens: &TokenStream) -> Vec<String> {
    let word = |token| match token {
        TokenTree::Group(group) if group.delimiter() == proc_macro2::Delimiter::Bracket => {
            "[]".to_owned()
        }
        TokenTree::Group(_) => "()".to_owned(),
        other => other.to_string(),
    };
    tokens.clone().into_iter().map(word).collect()
}

/// Whether the code is a reference to the variable, or to a field of it.
pub fn borrows(tokens: &TokenStream, name: &str) -> bool {
    let words = words(tokens);
    let mut place = words.iter().skip_while(|word| ["&", "mut", "*"].contains(&word.as_str()));
    words.first().is_some_and(|first| first == "&")
        && place.next().is_some_and(|first| first == name)
        && place.all(|word| word != "()")
}

/// Whether the code has `name = …`.
pub fn assigns(tokens: &TokenStream, name: &str) -> bool {
    any_pair(tokens, &|first, second| {
        let is_sign = matches!(second, Some(TokenTree::Punct(sign)) if sign.as_char() == '=' && sign.spacing() == Spacing::Alone);
        is_sign && matches!(first, TokenTree::Ident(word) if word == name)
    })
}

/// Whether the code has a `return` of anything but an error.
pub fn returns_value(tokens: &TokenStream) -> bool {
    any_pair(tokens, &|first, second| {
        matches!(first, TokenTree::Ident(word) if word == "return")
            && !matches!(second, Some(TokenTree::Ident(word)) if word == "Err")
    })
}

fn any_pair(tokens: &TokenStream, test: &dyn Fn(&TokenTree, Option<&TokenTree>) -> bool) -> bool {
    let mut open = vec![tokens.clone()];
    while let Some(stream) = open.pop() {
        let tokens: Vec<_> = stream.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            if let TokenTree::Group(group) = token {
                open.push(group.stream());
            } else if test(token, tokens.get(index + 1)) {
                return true;
            }
        }
    }
    false
}
