//! Writes a table as JSON, in the form of toml-test: each scalar is a `type` with a `value`.

use super::scalars::DateTime;
use super::tables::{Table, Value};

pub fn table(table: &Table) -> String {
    let members =
        table.entries.iter().map(|(key, item)| format!("{}: {}", quoted(key), value(item)));
    format!("{{{}}}", Vec::from_iter(members).join(", "))
}

fn value(item: &Value) -> String {
    let (kind, text) = match item {
        Value::Table(inner) => return table(inner),
        Value::Tables(all) => return array(all.iter().map(table)),
        Value::Array(all) => return array(all.iter().map(value)),
        Value::String(text) => ("string", text.to_string()),
        Value::Integer(number) => ("integer", number.to_string()),
        Value::Float(number) => ("float", format!("{number:?}").to_lowercase()),
        Value::Boolean(truth) => ("bool", truth.to_string()),
        Value::DateTime(moment @ DateTime::Offset(..)) => ("datetime", moment.to_string()),
        Value::DateTime(moment @ DateTime::Local(..)) => ("datetime-local", moment.to_string()),
        Value::DateTime(moment @ DateTime::Date(_)) => ("date-local", moment.to_string()),
        Value::DateTime(moment @ DateTime::Time(_)) => ("time-local", moment.to_string()),
    };
    format!(r#"{{"type": "{kind}", "value": {}}}"#, quoted(&text))
}

fn array(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

fn quoted(text: &str) -> String {
    let mut json = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => json.extend(['\\', character]),
            '\n' => json += "\\n",
            _ if character.is_control() => json += &format!("\\u{:04x}", u32::from(character)),
            _ => json.push(character),
        }
    }
    json + "\""
}
