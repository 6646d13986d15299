use super::*;
use crate::syntax::*;

fn errors(text: &str) -> Vec<String> {
    check(text.as_bytes(), Output::Quiet).err().unwrap_or_default()
}

fn field<'a>(alias: Option<&'a str>, name: &'a str, arguments: Vec<Argument<'a>>) -> Selection<'a> {
    Selection::Field { alias, name, arguments, directives: vec![], selections: vec![] }
}

fn description(quoted: &str) -> String {
    match grammar::parse(&format!("{quoted} scalar S")).unwrap().remove(0) {
        Definition::New { description: Some(text), .. } => text,
        other => panic!("{other:?}"),
    }
}

#[test]
fn builds_a_query() {
    let list = Value::List(vec![Value::Int("1"), Value::Float("2e3"), Value::Variable("v")]);
    let selections = vec![
        field(Some("a"), "b", vec![("c", list), ("d", Value::Null)]),
        Selection::Spread { name: "F", directives: vec![] },
        Selection::Inline {
            on: Some("T"),
            directives: vec![],
            selections: vec![field(None, "e", vec![])],
        },
    ];
    let document = grammar::parse("{ a: b(c: [1, 2e3 $v], d: null) ...F ... on T { e } }").unwrap();
    assert_eq!(document, [Definition::shorthand(selections)]);
}

#[test]
fn builds_a_type() {
    let ty = Type::NonNull(Box::new(Type::List(Box::new(Type::Named("B")))));
    let description = Some("doc".to_owned());
    let fields = vec![Field { description, name: "f", arguments: vec![], ty, directives: vec![] }];
    let object = Object { name: "A", interfaces: vec!["I", "J"], directives: vec![], fields };
    let document = grammar::parse(r#"extend type A implements & I & J { "doc" f: [B]! }"#).unwrap();
    assert_eq!(document, [Definition::Extension(Item::Object(object))]);
}

#[test]
fn keywords_are_names_too() {
    let texts = [
        "query query($on: on = on) { query: type(true: true, null: enum) ...fragment }",
        "fragment fragment on on { on ... on on { true } }",
        "type type type implements implements implements { type(input: input): type }",
        "union union = | union | extend extend union union @extend",
        "enum enum { enum on } directive @on(repeatable: on) repeatable on FIELD | QUERY",
        "schema @schema { query: query } extend schema { mutation: schema }",
    ];
    for text in texts {
        assert_eq!(errors(text), [""; 0], "{text}");
    }
}

#[test]
fn rejects_invalid_documents() {
    let texts = [
        "",
        "{}",
        "{ a() }",
        "{ a(b: 01) }",
        "{ a(b: [1c]) }",
        "{ a(b: 1.) }",
        "{ ... on }",
        "query ($a: T = $b) { c }",
        "type A @d(x: [$v])",
        "type A { b }",
        "schema @d",
        r#""doc" { a }"#,
        r#""doc" extend scalar S @d"#,
        r#""""unclosed\""" scalar S"#,
    ];
    for text in texts {
        assert!(!errors(text).is_empty(), "{text}");
    }
}

#[test]
fn actions_check_what_the_grammar_leaves_open() {
    let cases = [
        ("fragment on on T { a }", "1:10: `on` cannot name a fragment"),
        ("enum E { A null }", "1:12: `null` cannot name an enum value"),
        ("directive @d on NOWHERE", "1:17: `NOWHERE` is no location of a directive"),
        (r#"{ a(b: "\ud83d") }"#, "1:8: a `\\u` escape in this string is no character"),
    ];
    for (text, error) in cases {
        assert_eq!(errors(text), [error]);
    }
}

#[test]
fn an_extension_must_add_something() {
    let cases = [
        ("extend schema", r#""@" "{""#),
        ("extend scalar type", r#""@""#),
        ("extend interface A", r#""@" "implements" "{""#),
        ("extend union A", r#""=" "@""#),
        ("extend input A", r#""@" "{""#),
    ];
    for (text, expected) in cases {
        let error = grammar::parse(&format!("{text} scalar S")).unwrap_err();
        let mut names: Vec<_> = error.expected().map(|terminal| terminal.name()).collect();
        names.sort_unstable();
        assert_eq!((error.span().start, &*names.join(" ")), (text.len() + 1, expected));
    }
}

#[test]
fn strings_lose_their_escapes_and_indentation() {
    assert_eq!(description(r#""\"\n\u00e9\u{1F600}\ud83d\ude00!""#), "\"\né😀😀!");
    let block = "\"\"\"\r\n    a \\n\r\n\r\n      \\\"\"\" b\n  \"\"\"";
    assert_eq!(description(block), "a \\n\n\n  \"\"\" b");
}

#[test]
fn reports_every_error() {
    let errors = errors("type A { b Int }\ntype C { d: Int }\nquery { e(f: ) }\n");
    let places: Vec<_> = errors.iter().map(|error| error.split(' ').next().unwrap()).collect();
    assert_eq!(places, ["1:12:", "3:14:"], "{errors:#?}");
}

#[test]
fn limits_nesting() {
    let selections = |depth| "{a".repeat(depth) + &"}".repeat(depth);
    let lists = |depth| format!("{{a(b: {}{})}}", "[".repeat(depth), "]".repeat(depth));
    assert_eq!([errors(&selections(1000)), errors(&lists(1000))].concat(), [""; 0]);
    assert_eq!([errors(&selections(20_000)), errors(&lists(20_000))].concat().len(), 2);
}
