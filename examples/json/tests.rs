use std::borrow::Cow;

use super::*;
use grammar::{Json, parse};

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

#[test]
fn reads_files_as_people_save_them() {
    let path = std::env::temp_dir().join(format!("ll1-saved-{}.json", std::process::id()));
    let verdict = |bytes: &[u8]| {
        std::fs::write(&path, bytes).unwrap();
        common::check_file(&path, check, Output::Print)
    };
    let windows = "\u{feff}[\r\n\"é\"\r\n]\r\n";
    assert_eq!(verdict(windows.as_bytes()), Ok(Some(r#"Array([String("é")])"#.to_owned())));
    let wide = Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes));
    let error = format!("{}:1:1: the file is UTF-16; save it as UTF-8", path.display());
    assert_eq!([verdict(&wide), verdict(&wide[2..])], [Err(vec![error.clone()]), Err(vec![error])]);

    std::fs::remove_file(&path).unwrap();
    let errors = common::check_file(&path, check, Output::Quiet).unwrap_err();
    assert!(errors[0].starts_with(&format!("{}:1:1: cannot read", path.display())), "{errors:?}");
}
