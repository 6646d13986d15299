use super::*;

#[test]
fn builds_every_kind_of_value() {
    let array = vec![Json::Null, Json::Bool(true), Json::Number(-150.0), Json::String("é".into())];
    let members = vec![("a".into(), Json::Array(array)), ("a".into(), Json::Object(vec![]))];
    let value = parse(r#"{"a": [null, true, -1.5e2, "é"], "a": {}}"#).unwrap();
    assert_eq!(value, Json::Object(members));
}

#[test]
fn borrows_strings_without_escapes() {
    assert!(matches!(parse(r#""plain""#), Ok(Json::String(Cow::Borrowed("plain")))));
    let escaped = parse(r#""é\n\\\"\/\u00e9\ud83d\ude00\ud83d end""#).unwrap();
    assert_eq!(escaped, Json::String("é\n\\\"/é😀\u{fffd} end".into()));
}

#[test]
fn rejects_what_is_nearly_json() {
    let texts =
        ["", "[1,]", "{1: 2}", "01", "1.", "+1", "'a'", "\"\t\"", r#""\x""#, "\x0c1", "1 2"];
    for text in texts {
        assert!(parse(text).is_err(), "{text:?}");
    }
}

#[test]
fn limits_nesting() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert!(parse(&nested(1000)).is_ok());
    assert_eq!(parse(&nested(100_000)).unwrap_err().kind(), ll1::ErrorKind::TooDeep);
}

#[test]
fn errors_give_their_place() {
    let errors = check(b"[1,\n 2}", Output::Quiet).unwrap_err();
    assert!(errors[0].starts_with("2:3: expected \",\" or \"]\", found \"}\"\n"), "{errors:?}");
    let errors = check(b"\xef\xbb\xbf[\"caf\xe9\"]", Output::Quiet).unwrap_err();
    assert_eq!(errors, ["1:6: the byte 0xE9 is not UTF-8; save the file as UTF-8"]);
}
