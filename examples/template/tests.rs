use super::*;

const SAMPLE: &str = include_str!("sample.txt");
const LETTER: &str =
    "Dear Ada,\n\n  2 × teas\n  one scone\n  no jam\n\nThat is 100% of it, for $5 { and no more }.";

fn rendered(text: &str) -> String {
    check(text.as_bytes(), Output::Print).unwrap().unwrap()
}

fn errors(text: &str) -> Vec<String> {
    check(text.as_bytes(), Output::Print).err().unwrap_or_default()
}

#[test]
fn renders_the_sample() {
    assert_eq!(rendered(SAMPLE), LETTER);
}

#[test]
fn text_keeps_its_whitespace_and_has_no_keywords() {
    assert_eq!(rendered("  if }} %} \"  {{1}} {{ 2 }}\t{"), "  if }} %} \"  1 2\t{");
    assert_eq!(rendered("{%if 1%} a {%endif%} {# {{ #} b #}"), " a   b #}");
    assert_eq!(rendered(""), "");
}

#[test]
fn braces_close_what_is_open() {
    assert_eq!(rendered("{% with c = 1 %}{{ {a: {b: c}} }}{% endwith %}"), "{a: {b: 1}}");
    assert_eq!(rendered("{{{a:{b:2}}}}}"), "{a: {b: 2}}}");
    assert_eq!(rendered(r#"{{ "${{a: 1}}}}" }}"#), "{a: 1}}}");
}

#[test]
fn strings_nest_in_their_holes() {
    assert_eq!(rendered(r#"{{ " a ${ 1 + 2 } ${ "b ${ "c" }" } " }}"#), " a 3 b c ");
    assert_eq!(rendered(r#"{{ "$ \${x} \"{{ %}\\\n." }}"#), "$ ${x} \"{{ %}\\\n.");
}

#[test]
fn a_variable_lasts_to_the_end_of_its_block() {
    let text = "{% for x in [[1, 2], [3]] %}{% for x in x %}{{ x }}{% endfor %}{{ x }}{% endfor %}({{ x.y }})";
    assert_eq!(rendered(text), "12[1, 2]3[3]()");
}

#[test]
fn each_mistake_is_one_error() {
    let cases = [
        ("a {{ 1 + }} b {{ 2 + }} c", &["1:10", "1:22"][..]),
        ("{% if a %} b {% endfor %} c", &["1:17"]),
        ("{% for x [1] %} b {% endfor %}", &["1:10"]),
        ("a {{ b c\n{{ d }}", &["1:8"]),
        ("a {% endif %} b", &["1:6"]),
        ("a {# b", &["1:5"]),
        ("{% for x in 1 %}{% endfor %}", &["1:13"]),
        ("\n{{ 1 + \"a\" }}", &["2:8"]),
    ];
    for (text, expected) in cases {
        let errors = errors(text);
        let places = Vec::from_iter(errors.iter().map(|error| error.split_once(": ").unwrap().0));
        assert_eq!(places, expected, "{text:?}: {errors:?}");
    }
}

#[test]
fn limits_nesting_but_not_length() {
    assert_eq!(rendered(&format!("{{{{ 0{} }}}}", " + 1".repeat(100_000))), "100000");
    for (start, open) in [("{{", "["), ("{{", "\"${"), ("", "{% if 1 %}")] {
        let error = grammar::parse(&(start.to_owned() + &open.repeat(10_000))).unwrap_err();
        assert_eq!(error.kind(), ll1::ErrorKind::TooDeep);
    }
}

#[test]
fn reads_files_as_people_save_them() {
    let saved =
        format!("\u{feff}{}", SAMPLE.trim_end().replace('\n', "\r\n").replace("    ", "\t"));
    assert_eq!(rendered(&saved), LETTER.replace('\n', "\r\n"));
}
