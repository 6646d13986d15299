//! TOML to a table, whose size is the number of values in it.

#[path = "../../../../examples/toml"]
#[allow(dead_code)]
mod example {
    pub mod grammar;
    mod scalars;
    mod strings;
    pub mod tables;
}

use ll1_benches::contenders::Output;

use crate::Format;
use example::tables::{Table, Value};

pub const FORMAT: Format = Format {
    extensions: &["toml", "lock"],
    parsers: &[
        ("ll1", |text| Output::tree(example::grammar::read(text).ok()?, table_size)),
        #[cfg(feature = "formats")]
        ("toml to a borrowed `DeTable`", |text| {
            let table = toml::de::DeTable::parse(text).ok()?.into_inner();
            Output::tree(toml::de::DeValue::Table(table), borrowed_size)
        }),
        #[cfg(feature = "formats")]
        ("toml to a `Table`", |text| {
            Output::tree(toml::Value::Table(text.parse().ok()?), owned_size)
        }),
    ],
    recovery: None,
};

fn table_size(table: &Table) -> usize {
    1 + table.entries.values().map(size).sum::<usize>()
}

fn size(value: &Value) -> usize {
    match value {
        Value::Table(table) => table_size(table),
        Value::Tables(all) => 1 + all.iter().map(table_size).sum::<usize>(),
        Value::Array(items) => 1 + items.iter().map(size).sum::<usize>(),
        _ => 1,
    }
}

#[cfg(feature = "formats")]
fn borrowed_size(value: &toml::de::DeValue) -> usize {
    use toml::de::DeValue;
    1 + match value {
        DeValue::Table(table) => table.values().map(|item| borrowed_size(item.get_ref())).sum(),
        DeValue::Array(items) => items.iter().map(|item| borrowed_size(item.get_ref())).sum(),
        _ => 0,
    }
}

#[cfg(feature = "formats")]
fn owned_size(value: &toml::Value) -> usize {
    1 + match value {
        toml::Value::Table(table) => table.values().map(owned_size).sum(),
        toml::Value::Array(items) => items.iter().map(owned_size).sum(),
        _ => 0,
    }
}
