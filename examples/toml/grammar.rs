//! TOML 1.0. The names of the rules and fragments follow those of its ABNF.
//!
//! `1.5`, `true` and `1979-05-27` are keys before `=` and values after it, and `[[` opens either one
//! header or two arrays. So those tokens are `contextual`.

use std::borrow::Cow;

use super::scalars::{Date, DateTime, Offset, Time, float, integer};
use super::strings::{basic, literal, multiline_basic, multiline_literal};
use super::tables::{Document, Key, Table, Value, deeper};

ll1::grammar! {
    context document: &mut Document<'input>;

    fragment EOL = r"\r?\n";
    fragment ESCAPED = r#"\\(["\\bfnrt]|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})"#;
    fragment BASIC_CHAR = r#"[^"\\\x00-\x08\x0a-\x1f\x7f]|(?&ESCAPED)"#;
    fragment LITERAL_CHAR = r"[^'\x00-\x08\x0a-\x1f\x7f]";
    fragment ML_BASIC_CONTENT = r"(?&BASIC_CHAR)|(\\[ \t]*)?(?&EOL)";
    fragment ML_LITERAL_CONTENT = "(?&LITERAL_CHAR)|(?&EOL)";
    fragment DEC_INT = "[+-]?(0|[1-9](_?[0-9])*)";
    fragment DIGITS = "[0-9](_?[0-9])*";
    fragment EXP = "[eE][+-]?(?&DIGITS)";
    fragment PARTIAL_TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";

    skip r"[ \t]+";
    skip r"#[^\x00-\x08\x0a-\x1f\x7f]*";

    #[label("a line end")]
    token NEWLINE = "(?&EOL)";
    #[label("a key")]
    token UNQUOTED_KEY = "[A-Za-z0-9_-]+";
    #[label("a string")]
    token BASIC_STRING = r#""(?&BASIC_CHAR)*""#;
    #[label("a literal string")]
    token LITERAL_STRING = "'(?&LITERAL_CHAR)*'";

    contextual "[[" "]]" "true" "false";
    #[label("a multi-line string")]
    contextual token ML_BASIC_STRING = r#""""("{0,2}(?&ML_BASIC_CONTENT))*"{3,5}"#;
    #[label("a multi-line literal string")]
    contextual token ML_LITERAL_STRING = "'''('{0,2}(?&ML_LITERAL_CONTENT))*'{3,5}";
    #[label("an integer")]
    contextual token INTEGER = "(?&DEC_INT)|0x[[:xdigit:]](_?[[:xdigit:]])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    #[label("a float")]
    contextual token FLOAT = r"(?&DEC_INT)((?&EXP)|\.(?&DIGITS)(?&EXP)?)|[+-]?(inf|nan)";
    #[label("a date")]
    contextual token DATE: Date = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
    #[label("a time")]
    contextual token TIME: Time = "(?&PARTIAL_TIME)";
    #[label("a time")]
    contextual token TIME_OF_DATE: Time = "[Tt ](?&PARTIAL_TIME)";
    #[label("an offset")]
    contextual token OFFSET: Offset = "[Zz]|[+-][0-9]{2}:[0-9]{2}";

    Toml: () -> Expression?+ % NEWLINE => {};

    Expression
        -> pair:KeyVal(0) => document.insert(pair.0, pair.1)?
         | "[" key:Key "]" => document.open_table(key)?
         | "[[" key:Key "]]" => document.open_array_table(key)?;

    KeyVal(depth: usize): (Key<'input>, Value<'input>)
        -> key:Key "=" value:Val(deeper(depth, key.len())?) => (key, value);

    #[label("a key")]
    Key: Key<'input> -> first:SimpleKey rest:("." SimpleKey)* => Key::new(first, rest)?;

    #[label("a key")]
    SimpleKey: Cow<'input, str> -> text:UNQUOTED_KEY => text.into() | OneLineString;

    #[label("a value")]
    Val(depth: usize): Value<'input>
        -> text:OneLineString => Value::String(text)
         | text:ML_BASIC_STRING => Value::String(multiline_basic(text)?)
         | text:ML_LITERAL_STRING => Value::String(multiline_literal(text))
         | "true" => Value::Boolean(true)
         | "false" => Value::Boolean(false)
         | text:INTEGER => Value::Integer(integer(text)?)
         | text:FLOAT => Value::Float(float(text)?)
         | moment:DateTime => Value::DateTime(moment)
         | "[" NEWLINE* items:Item(deeper(depth, 1)?)* %% ("," NEWLINE*) "]" => Value::Array(items)
         | "{" pairs:KeyVal(depth)* % "," "}" => Value::Table(Table::inline(pairs)?);

    Item(depth: usize): Value<'input> -> value:Val(depth) NEWLINE* => value;

    OneLineString: Cow<'input, str>
        -> text:BASIC_STRING => basic(text)?
         | text:LITERAL_STRING => literal(text);

    #[skip(none)]
    DateTime: DateTime
        -> date:DATE rest:(TIME_OF_DATE OFFSET?)? => match rest {
               Some((time, Some(offset))) => DateTime::Offset(date, time, offset),
               Some((time, None)) => DateTime::Local(date, time),
               None => DateTime::Date(date),
           }
         | time:TIME => DateTime::Time(time);
}

/// The root table of a document.
pub fn read(text: &str) -> Result<Table<'_>, ll1::Error> {
    let mut document = Document::default();
    parse(text, &mut document)?;
    Ok(document.finish())
}
