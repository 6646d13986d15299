use super::*;
use tables::Value;

const SAMPLE: &str = include_str!("sample.toml");

fn errors(text: &str) -> Vec<String> {
    check(text.as_bytes(), Output::Quiet).err().unwrap_or_default()
}

/// As `--print` gives it, without the quotes and the tags' names.
fn printed(text: &str) -> String {
    let json = print::table(&grammar::read(text).unwrap());
    json.replace(r#""type": "#, "").replace(r#", "value":"#, "").replace('"', "")
}

#[test]
fn reads_every_kind_of_scalar() {
    let cases = [
        ("-1_000", "integer -1000"),
        ("0xdead_BEEF", "integer 3735928559"),
        ("0o17", "integer 15"),
        ("-9223372036854775808", "integer -9223372036854775808"),
        ("+1_0.5e-1", "float 1.05"),
        ("-inf", "float -inf"),
        ("nan", "float nan"),
        ("false", "bool false"),
        ("2024-02-29 # a day", "date-local 2024-02-29"),
        ("23:59:60.1234567899", "time-local 23:59:60.123456789"),
        ("2000-01-02 03:04:05", "datetime-local 2000-01-02T03:04:05"),
        ("2000-01-02t03:04:05.5-00:30", "datetime 2000-01-02T03:04:05.500-00:30"),
    ];
    for (text, expected) in cases {
        assert_eq!(printed(&format!("a = {text}")), format!("{{a: {{{expected}}}}}"));
    }
}

#[test]
fn reads_every_kind_of_string() {
    let cases = [
        (r#""\t\"\\\u00e9\U0001F600""#, "\t\"\\é😀"),
        (r"'\t'", r"\t"),
        ("\"\"\"\r\na \\  \n\n  b\r\n\"\"\"\"\"", "a b\n\"\""),
        ("'''''a'\\\n'''", "''a'\\\n"),
    ];
    for (text, expected) in cases {
        let text = format!("a = {text}");
        assert_eq!(grammar::read(&text).unwrap().entries["a"], Value::String(expected.into()));
    }
}

#[test]
fn a_token_depends_on_its_place() {
    assert_eq!(printed("1.5 = 1.5"), "{1: {5: {float 1.5}}}");
    assert_eq!(printed("true = true"), "{true: {bool true}}");
    assert_eq!(printed("2000-01-02 = 2000-01-02"), "{2000-01-02: {date-local 2000-01-02}}");
    assert_eq!(printed("[[a]]\nb = [[]]"), "{a: [{b: [[]]}]}");
}

#[test]
fn headers_and_dotted_keys_build_tables() {
    assert_eq!(printed("[a.b]\n[a]\nc.d = []\n[a.c.e]"), "{a: {b: {}, c: {d: [], e: {}}}}");
    assert_eq!(printed("[[a]]\n[a.b]\n[[a]]\n[[a.b]]"), "{a: [{b: {}}, {b: [{}]}]}");
}

#[test]
fn rejects_what_is_nearly_toml() {
    let values = [
        "01",
        "1__0",
        "1.",
        ".5",
        "-0x1",
        "True",
        "truer",
        "[1,,]",
        "{b = 1,}",
        "{\n}",
        "\"\\x41\"",
    ];
    for value in values.into_iter().chain(["1 b = 2", "'\x7f'", "2000-01-02T03:04:05 Z", "3:04:05"])
    {
        assert!(!grammar::recover(&format!("a = {value}")).errors.is_empty(), "{value}");
    }
    for text in ["[ [a]]", "[[a] ]", "[a] b = 1", "a =\n1", "\"\"\"a\"\"\" = 1", "a = 1\r", "# \0"]
    {
        assert!(!grammar::recover(text).errors.is_empty(), "{text}");
    }
}

#[test]
fn rejects_what_has_no_meaning() {
    let cases = [
        ("a = 1\n'a' = 2", r#"2:1: the key "a" is already defined"#),
        ("[a]\n[a]", r#"2:1: the key "a" is already defined"#),
        ("a.b = 1\n[a]", r#"2:1: the key "a" is already defined"#),
        ("[a.b]\n[a]\nb.c = 1", r#"3:1: the key "b" is already defined"#),
        ("a = {}\n[a.b]", r#"2:1: the key "a" is already defined"#),
        ("a = []\n[[a]]", r#"2:1: the key "a" is already defined"#),
        ("a = {b = {}, b.c = 1}", r#"1:5: the key "b" is already defined"#),
        ("a = 2100-02-29", "1:5: the day must be from 1 to 28"),
        ("a = 0x8000000000000000", "1:5: the integer does not fit in 64 bits"),
        (r#"a = "\ud800""#, "1:5: U+d800 is no Unicode character"),
    ];
    for (text, expected) in cases {
        assert_eq!(errors(text), [expected]);
    }
}

#[test]
fn limits_nesting() {
    let dotted = |parts| vec!["a"; parts].join(".");
    let deepest = format!("[{}]\n{} = 1", dotted(200), dotted(200));
    assert!(check(deepest.as_bytes(), Output::Print).is_ok());
    let inline = format!("{} = {{", dotted(150)).repeat(1000);
    for text in [format!("[{}]", dotted(100_000)), format!("a = {}", "[".repeat(100_000)), inline] {
        assert!(errors(&text)[0].ends_with("nested over 200 deep"));
    }
}

#[test]
fn reads_files_as_people_save_them() {
    let saved = format!("\u{feff}{}", SAMPLE.trim_end().replace('\n', "\r\n").replace("  ", "\t"));
    let plain = check(SAMPLE.as_bytes(), Output::Print).unwrap();
    assert_eq!(check(saved.as_bytes(), Output::Print), Ok(plain));
}

/// The copies of a valid text with one token dropped, doubled or swapped for a sign, or with one
/// sign added. Gives how many of them have a syntax error, and those that have several.
pub fn slips(text: &str) -> (usize, Vec<String>) {
    let signs = ["=", ".", ",", "[", "]", "{", "}", "\"", "'", "x", "1", "\n"];
    let mut invalid = 0;
    let mut noisy = Vec::new();
    let tree = grammar::recover(text).tree;
    for (index, token) in tree.tokens().filter(|token| !token.is_trivia()).enumerate() {
        let sign = signs[index % signs.len()];
        let own = token.text();
        for replacement in ["", &format!("{own} {own}"), sign, &format!("{sign}{own}")] {
            let mut copy = text.to_owned();
            copy.replace_range(token.span(), replacement);
            let count = grammar::recover(&copy).errors.len();
            invalid += usize::from(count > 0);
            noisy.extend((count > 1).then_some(copy));
        }
    }
    (invalid, noisy)
}

#[test]
fn one_slip_gives_one_error() {
    let (invalid, noisy) = slips(SAMPLE);
    assert!(invalid > 300 && noisy.len() * 20 <= invalid, "{} of {invalid}", noisy.len());
}
