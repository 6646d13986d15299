//! JSON to a value, whose size is the number of values in it.

#[path = "../../../../examples/json/grammar.rs"]
#[allow(dead_code)]
mod grammar;

use ll1_benches::contenders::Output;

use crate::Format;
use grammar::Json;

pub const FORMAT: Format = Format {
    extensions: &["json"],
    parsers: &[
        ("ll1", |text| Output::tree(grammar::parse(text).ok()?, size)),
        #[cfg(feature = "formats")]
        ("ll1 to `serde_json::Value`", |text| Output::tree(owned::parse(text).ok()?, owned::size)),
        #[cfg(feature = "formats")]
        ("serde_json", |text| Output::tree(serde_json::from_str(text).ok()?, owned::size)),
        #[cfg(feature = "formats")]
        ("simd-json to an owned value", simd::to_value),
        #[cfg(feature = "formats")]
        ("simd-json to a tape", simd::to_tape),
    ],
    recovery: None,
};

fn size(value: &Json) -> usize {
    1 + match value {
        Json::Array(items) => items.iter().map(size).sum(),
        Json::Object(members) => members.iter().map(|member| size(&member.1)).sum(),
        _ => 0,
    }
}

/// A grammar that builds the very value that serde_json does.
#[cfg(feature = "formats")]
mod owned {
    use serde_json::{Map, Value};

    use super::grammar::unescape;

    ll1::grammar! {
        skip r"[ \t\r\n]+";
        token INTEGER = "-?(0|[1-9][0-9]*)";
        token FLOAT: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

        Json: Value
            -> "null" => Value::Null
             | "true" => Value::Bool(true)
             | "false" => Value::Bool(false)
             | digits:INTEGER => integer(digits)?
             | number:FLOAT => number.into()
             | text:Text => Value::String(text)
             | "[" items:Json* % "," "]" => Value::Array(items)
             | "{" map:Empty (key:Text ":" value:Json => { map.insert(key, value); })* % "," "}"
                => Value::Object(map);
        Empty: Map<String, Value> -> () => Map::new();
        Text: String -> quoted:STRING => unescape(&quoted[1..quoted.len() - 1])?.into_owned();
    }

    fn integer(digits: &str) -> Result<Value, std::num::ParseFloatError> {
        let exact = digits.parse::<i64>().map(Value::from);
        let exact = exact.or_else(|_| digits.parse::<u64>().map(Value::from));
        exact.or_else(|_| digits.parse::<f64>().map(Value::from))
    }

    pub fn size(value: &Value) -> usize {
        1 + match value {
            Value::Array(items) => items.iter().map(size).sum(),
            Value::Object(members) => members.values().map(size).sum(),
            _ => 0,
        }
    }
}

/// simd-json writes into its input, so that is copied first.
#[cfg(feature = "formats")]
mod simd {
    use ll1_benches::contenders::Output;
    use simd_json::{Node, OwnedValue};

    /// A tape borrows from the copy, so it is made once more to be measured off the clock.
    pub fn to_tape(text: &str) -> Option<Output<'_>> {
        std::hint::black_box(simd_json::to_tape(&mut text.as_bytes().to_vec()).ok()?);
        Output::tree(text, |text| {
            let mut copy = text.as_bytes().to_vec();
            let nodes = simd_json::to_tape(&mut copy).expect("it was parsed before").0;
            let keys = |node: &Node| if let Node::Object { len, .. } = node { *len } else { 0 };
            nodes.len() - nodes.iter().map(keys).sum::<usize>()
        })
    }

    pub fn to_value(text: &str) -> Option<Output<'_>> {
        Output::tree(simd_json::to_owned_value(&mut text.as_bytes().to_vec()).ok()?, size)
    }

    fn size(value: &OwnedValue) -> usize {
        1 + match value {
            OwnedValue::Array(items) => items.iter().map(size).sum(),
            OwnedValue::Object(members) => members.values().map(size).sum(),
            _ => 0,
        }
    }
}
