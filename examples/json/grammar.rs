//! JSON, and the value that it is parsed to.

use std::borrow::Cow;

/// A JSON value. A string borrows from the input unless it has an escape.
#[derive(Debug, PartialEq)]
pub enum Json<'a> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number, rounded to the nearest `f64`.
    Number(f64),
    /// A string, without its quotes and escapes.
    String(Cow<'a, str>),
    /// An array.
    Array(Vec<Json<'a>>),
    /// An object's members in order, with any that repeat a key.
    Object(Vec<(Cow<'a, str>, Json<'a>)>),
}

ll1::grammar! {
    skip r"[ \t\r\n]+";
    #[label("a number")]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    #[label("a string")]
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    #[label("a value")]
    Value: Json<'input>
        -> "null" => Json::Null
         | "true" => Json::Bool(true)
         | "false" => Json::Bool(false)
         | number:NUMBER => Json::Number(number.parse()?)
         | text:Text => Json::String(text)
         | "[" items:Value* % "," "]" => Json::Array(items)
         | "{" members:(Text ":" Value)* % "," "}" => Json::Object(members);

    Text: Cow<'input, str> -> quoted:STRING => unescape(&quoted[1..quoted.len() - 1])?;
}

/// The token's pattern has checked the escapes. A lone surrogate becomes U+FFFD.
pub fn unescape(text: &str) -> Result<Cow<'_, str>, std::num::ParseIntError> {
    if !text.contains('\\') {
        return Ok(Cow::Borrowed(text));
    }
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'b' => (0x08, 1),
            b'f' => (0x0c, 1),
            b'n' => (0x0a, 1),
            b'r' => (0x0d, 1),
            b't' => (0x09, 1),
            b'u' => (u16::from_str_radix(&escape[1..5], 16)?, 5),
            other => (other.into(), 1),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    Ok(Cow::Owned(String::from_utf16_lossy(&units) + rest))
}
