//! The comparison is fair only if every contender accepts the same language.

use ll1_benches::contenders::{CONTENDERS, Contender, Parse};
use ll1_benches::seeded;

fn assert_all_accept(task: fn(&Contender) -> Parse, input: &str) {
    let expected = task(&CONTENDERS[0])(input).expect(input);
    for contender in CONTENDERS {
        let agrees = task(contender)(input).is_some_and(|output| output.agrees(&expected, input));
        assert!(agrees, "{} on {input:?}", contender.name);
    }
}

#[test]
fn seeded_inputs() {
    for generate in [seeded::numbers, seeded::indented, seeded::strings] {
        assert_all_accept(|c| c.json, &generate(20_000));
    }
    assert_all_accept(|c| c.arithmetic, &seeded::arithmetic(20_000));
}

#[test]
fn valid_json() {
    for input in [
        " \t\r\n[ ] ",
        "{ }",
        "-0",
        "[0e0, 1.5E+3 , -2e-1]",
        r#"{ "" : null , "é\u00E9\/\b\f\r" : [true,false] }"#,
        "\"\u{7f}\u{10ffff}\"",
    ] {
        assert_all_accept(|c| c.json, input);
    }
}

#[test]
fn invalid_json() {
    let structure = ["", "[", "[1,]", "[,1]", "[1 2]", "[1}", "1 2", "{1:2}", r#"{"a":1,}"#];
    let words = ["01", "-", "+1", "1.", ".5", "1e", "tru", "nulll", "\u{c}1"];
    let strings = ["\"", "\"\n\"", r#""\x""#, r#""\u123""#];
    for input in [&structure[..], &words, &strings].concat() {
        for contender in CONTENDERS {
            assert!((contender.json)(input).is_none(), "{} on {input:?}", contender.name);
        }
    }
}

#[test]
fn valid_arithmetic() {
    for input in ["8-3-2", " 1 +\n2 * ( 3 - 04 ) ", "9223372036854775807 * 9"] {
        assert_all_accept(|c| c.arithmetic, input);
    }
}

#[test]
fn invalid_arithmetic() {
    for input in ["", "1 +", "-1", "(1", "1)", "()", "1 2", "1 / 2"] {
        // The hand-written parser panics on these.
        for contender in &CONTENDERS[1..] {
            assert!((contender.arithmetic)(input).is_none(), "{} on {input:?}", contender.name);
        }
    }
}
