//! Works out the text of a template.

use std::collections::BTreeMap;
use std::fmt;

use crate::syntax::{Expr, Kind, Part};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// What an unknown name or field gives. It is false, and prints as nothing.
    Undefined,
    Bool(bool),
    Number(i64),
    String(String),
    List(Vec<Value>),
    Object(BTreeMap<String, Value>),
}

/// An offset in the template, and what is wrong there.
pub type Fault = (usize, &'static str);

/// The variables in scope, the innermost last.
pub type Scope<'a> = Vec<(&'a str, Value)>;

pub fn render<'a>(block: &[Part<'a>], scope: &mut Scope<'a>) -> Result<String, Fault> {
    let mut text = String::new();
    for part in block {
        match part {
            Part::Text(plain) => text += plain,
            Part::Output(value) => text += &evaluate(value, scope)?.to_string(),
            Part::If { branches, otherwise } => {
                let mut chosen = otherwise;
                for (test, body) in branches {
                    if evaluate(test, scope)?.is_true() {
                        chosen = body;
                        break;
                    }
                }
                text += &render(chosen, scope)?;
            }
            Part::For { name, list, body } => {
                let Value::List(items) = evaluate(list, scope)? else {
                    return Err((list.start, "`for` needs a list"));
                };
                for item in items {
                    text += &render_with(name, item, body, scope)?;
                }
            }
            Part::With { name, value, body } => {
                text += &render_with(name, evaluate(value, scope)?, body, scope)?;
            }
        }
    }
    Ok(text)
}

fn render_with<'a>(
    name: &'a str,
    value: Value,
    body: &[Part<'a>],
    scope: &mut Scope<'a>,
) -> Result<String, Fault> {
    scope.push((name, value));
    let text = render(body, scope);
    scope.pop();
    text
}

fn evaluate<'a>(expr: &Expr<'a>, scope: &mut Scope<'a>) -> Result<Value, Fault> {
    Ok(match &expr.kind {
        Kind::Name(name) => {
            let variable = scope.iter().rfind(|variable| variable.0 == *name);
            variable.map_or(Value::Undefined, |variable| variable.1.clone())
        }
        Kind::Number(number) => Value::Number(*number),
        Kind::String(parts) => Value::String(render(parts, scope)?),
        Kind::List(items) => {
            Value::List(items.iter().map(|item| evaluate(item, scope)).collect::<Result<_, _>>()?)
        }
        Kind::Object(members) => {
            let mut object = BTreeMap::new();
            for &(name, ref value) in members {
                object.insert(name.to_owned(), evaluate(value, scope)?);
            }
            Value::Object(object)
        }
        Kind::Fields(owner, names) => names.iter().fold(evaluate(owner, scope)?, Value::field),
        Kind::Sum(first, rest) => {
            let mut sum = evaluate(first, scope)?;
            for term in rest {
                sum = sum.plus(evaluate(term, scope)?).map_err(|message| (term.start, message))?;
            }
            sum
        }
        Kind::Equal(left, right) => Value::Bool(evaluate(left, scope)? == evaluate(right, scope)?),
        Kind::Not(operand) => Value::Bool(!evaluate(operand, scope)?.is_true()),
    })
}

impl Value {
    fn is_true(&self) -> bool {
        match self {
            Self::Undefined => false,
            Self::Bool(truth) => *truth,
            Self::Number(number) => *number != 0,
            Self::String(text) => !text.is_empty(),
            Self::List(items) => !items.is_empty(),
            Self::Object(members) => !members.is_empty(),
        }
    }

    fn field(self, name: &&str) -> Self {
        match self {
            Self::Object(mut members) => members.remove(*name).unwrap_or(Self::Undefined),
            _ => Self::Undefined,
        }
    }

    fn plus(self, other: Self) -> Result<Self, &'static str> {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => {
                a.checked_add(b).map(Self::Number).ok_or("the sum is too large")
            }
            (Self::String(a), Self::String(b)) => Ok(Self::String(a + &b)),
            _ => Err("`+` needs two numbers or two strings"),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undefined => Ok(()),
            Self::Bool(truth) => write!(f, "{truth}"),
            Self::Number(number) => write!(f, "{number}"),
            Self::String(text) => f.write_str(text),
            Self::List(items) => {
                write!(f, "[{}]", Vec::from_iter(items.iter().map(Self::to_string)).join(", "))
            }
            Self::Object(members) => {
                let members = members.iter().map(|(name, value)| format!("{name}: {value}"));
                write!(f, "{{{}}}", Vec::from_iter(members).join(", "))
            }
        }
    }
}
