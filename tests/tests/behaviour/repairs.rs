//! Repairs as a person would make them, short messages, and incomplete input.

use ll1::{Error, Recovered};
use ll1_tests::Random;

mod braces {
    ll1::grammar! {
        #![rewrite]
        skip r"\s+|//[^\n]*";
        token NAME = r"[A-Za-z_]+";
        token NUM = r"[0-9]+";

        Program -> ("fn" NAME "(" NAME* % "," ")" Block)*;
        Block -> "{" Statement* "}";
        Statement
            -> "let" NAME "=" Expr ";"
             | "if" Expr Block ("else" Block)?
             | "while" Expr Block
             | "return" Expr? ";"
             | NAME ":"
             | Expr ";";
        #[precedence(left "=="; left "+" "-"; left "*")]
        Expr -> Expr ("==" | "+" | "-" | "*") Expr | NUM | NAME | Call | "[" Expr* % "," "]";
        Call -> NAME "(" Expr* % "," ")";
    }
}

mod words {
    ll1::grammar! {
        #![rewrite]
        token NAME = r"[a-z]+";
        Block -> Statement*;
        Statement
            -> "function"i NAME Body
             | "if"i NAME "then"i Block ("else"i Block)? "end"i
             | "for"i NAME "=" NAME "do"i Block "end"i
             | "for"i NAME "in"i NAME "do"i Block "end"i
             | NAME "(" ")";
        Body -> "(" ")" Block "end"i;
    }
}

mod json {
    ll1::grammar! {
        skip r"\s+|/\*([^*]|\*+[^*/])*\*+/";
        token STRING = r#""[^"\n]*""#;
        token NUM = r"[0-9]+(\.[0-9]+)?(e[0-9]+)?";
        Value -> STRING | NUM | "true" | "null" | "[" Value* % "," "]"
            | "{" (STRING ":" Value)* % "," "}";
    }
}

type Recover = fn(&str) -> Recovered<'_>;

const PROGRAM: &str = "\
fn main(a, b) {
    let total = f(a, [1, 2]);
    while total == 0 {
        if a {
            g(b); // again
        } else {
            return total;
        }
retry:
        h(a);
    }
    g(total);
}

fn other() {
    return 1;
}
";

const SCRIPT: &str = "\
function f()
\tfor x in y do
\t\tif x then
\t\t\tg()
\t\telse
\t\t\th()
\t\tend
\t\tg()
\tend
\tif y then g() end
\th()
end
function empty()
end
f()
";

/// The text with every repair made, unless one has no replacement.
fn apply(text: &str, errors: &[Error]) -> Option<String> {
    let mut text = text.to_owned();
    for error in errors.iter().rev() {
        let repair = error.repair()?;
        text.replace_range(repair.span(), repair.replacement()?);
    }
    Some(text)
}

fn repaired(recover: Recover, text: &str) -> String {
    let errors = recover(text).errors;
    apply(text, &errors).unwrap_or_else(|| panic!("{text}: {errors:?}"))
}

/// What the only error says after the token that it found.
fn note(recover: Recover, text: &str) -> String {
    let [error] = &recover(text).errors[..] else { panic!("{:?}", recover(text).errors) };
    error.message().split_once(" (").unwrap().1.strip_suffix(')').unwrap().to_owned()
}

#[test]
fn misspelt_keywords_are_put_back() {
    let typos = [
        ("return total", "retrun total"),
        ("return total", "Return total"),
        ("while", "whle"),
        ("else", "esle"),
        ("let", "lett"),
        ("if", "fi"),
        ("fn main", "func main"),
    ];
    for (right, wrong) in typos {
        assert_eq!(repaired(braces::recover, &PROGRAM.replacen(right, wrong, 1)), PROGRAM);
    }
    assert_eq!(
        note(braces::recover, "fn f() { retrun s; }"),
        r#"unexpected "retrun" at 1:10, did you mean "return"?"#
    );
    assert_eq!(note(braces::recover, "func main() {}"), r#"did you mean "fn"?"#);
}

#[test]
fn a_misspelling_may_be_no_token_at_all() {
    assert_eq!(repaired(json::recover, "[ture, 1, True, 2, nul]"), "[true, 1, true, 2, null]");
    assert_eq!(repaired(words::recover, "IF a THNE f() END"), "IF a THEN f() END");
}

#[test]
fn a_name_that_is_in_use_is_no_misspelling() {
    let text = "function f()\n  if env then\n    g()\n  end\n  env()\nend\ng()\n";
    assert_eq!(repaired(words::recover, &text.replace("\nend\n", "\n")), text);
}

#[test]
fn every_line_that_is_one_closer_is_put_back() {
    for (recover, text) in [(braces::recover as Recover, PROGRAM), (words::recover, SCRIPT)] {
        for line_end in ["\n", "\r\n"] {
            let text = text.replace('\n', line_end);
            let lines: Vec<_> = text.split_inclusive('\n').collect();
            let closers = (0..lines.len()).filter(|&i| matches!(lines[i].trim(), "}" | "end"));
            // The closer before a label, and that of an empty body, leave no trace of their line.
            for index in closers.filter(|&i| !lines[i - 1].starts_with("function empty")) {
                if lines.get(index + 1).is_some_and(|line| line.starts_with("retry")) {
                    continue;
                }
                let damaged = [&lines[..index], &lines[index + 1..]].concat().concat();
                assert_eq!(repaired(recover, &damaged), text, "line {}", index + 1);
            }
        }
    }
}

#[test]
fn a_lost_closer_names_its_opener() {
    let cases = [
        ("\tend\n\tif", "\tif", r#"missing "end" at 8:6, for the "for" at 2:2"#),
        ("g() end", "g()", r#"missing "end" at 10:15, for the "if" at 10:2"#),
        ("\th()\nend", "\th()", r#"missing "end" at 11:5, for the "function" at 1:1"#),
        ("empty()\nend", "empty()", r#"missing "end" at 13:17, for the "function" at 13:1"#),
    ];
    for (right, wrong, expected) in cases {
        assert_eq!(note(words::recover, &SCRIPT.replacen(right, wrong, 1)), expected);
    }
}

#[test]
fn several_lost_closers_are_each_put_back() {
    let function = "function f()\n  g()\nend\n";
    let lacking = "function f()\n  g()\n";
    let text = [lacking, function, lacking, function].concat();
    assert_eq!(repaired(words::recover, &text), function.repeat(4));
}

#[test]
fn an_opener_is_remembered_across_another_error() {
    let text = PROGRAM.replace("[1, 2]", "[1 2]").replace("    g(total);\n}", "    g(total);");
    assert_eq!(repaired(braces::recover, &text), PROGRAM);
}

#[test]
fn a_closer_may_be_lost_before_a_comma() {
    let text = "[\n  [1, 2],\n  [3, 4],\n  [5, 6]\n]";
    assert_eq!(repaired(json::recover, &text.replace("4]", "4")), text);
}

#[test]
fn a_closer_may_be_lost_with_its_comma() {
    let text = "[\n  [\n    1\n  ],\n  [\n    2\n  ]\n]";
    assert_eq!(repaired(json::recover, &text.replace("  ],\n", "")), text);
}

#[test]
fn text_that_is_cut_short_is_only_completed() {
    for (recover, text) in [(braces::recover as Recover, PROGRAM), (words::recover, SCRIPT)] {
        for (end, _) in text.match_indices('\n') {
            let errors = recover(&text[..end]).errors;
            let starts: Vec<_> = errors.iter().map(|e| e.repair().unwrap().span().start).collect();
            let last_token_end = text[..end].trim_end_matches("// again").trim_end().len();
            assert!(starts.is_empty() || starts == [last_token_end], "{end}: {errors:?}");
        }
    }
}

#[test]
fn a_terminator_goes_at_the_end_of_its_line() {
    let text = PROGRAM.replace("g(b);", "g(b)");
    assert_eq!(repaired(braces::recover, &text), PROGRAM);
    assert_eq!(note(braces::recover, &text), r#"missing ";" at 5:17"#);
}

#[test]
fn a_stray_separator_is_deleted() {
    for text in ["[1, 2,]", "[1,, 2]", "[,1, 2]"] {
        assert_eq!(repaired(json::recover, text), "[1, 2]");
    }
}

#[test]
fn only_the_author_knows_a_missing_value() {
    let errors = json::recover(r#"{"a": }"#).errors;
    let repair = errors[0].repair().unwrap();
    assert_eq!((repair.span(), repair.replacement()), (5..5, None));
    assert_eq!(repair.to_string(), "insert Value");
    assert_eq!(json::parse("[1 2]").unwrap_err().repair(), None);
}

#[test]
fn render_shows_the_repair_and_the_opener() {
    let text = "function f()\n  g()\n\nh()\n";
    let expected = r#"5:1: expected "function", NAME, "if", "end" or "for", found end of input (missing "end" at 2:6, for the "function" at 1:1)
  |
5 |
  | ^
  |
2 |   g()
  |      ^ help: insert "end"
  |
1 | function f()
  | ^^^^^^^^ opened here"#;
    assert_eq!(words::recover(text).errors[0].render(text), expected);
    let error = &json::recover("[1,]").errors[0];
    assert!(error.render("[1,]").ends_with("1 | [1,]\n  |    ^\n  |   ^ help: remove \",\""));
    assert!(error.render("火\n\n\n").contains("help"));
}

#[test]
fn the_repairs_of_random_damage_give_a_sentence() {
    let random = &mut Random(7);
    let mut applied = 0;
    for (recover, text) in [(braces::recover as Recover, PROGRAM), (words::recover, SCRIPT)] {
        let tree = recover(text).tree;
        let tokens: Vec<_> = tree.tokens().map(|token| token.text()).collect();
        for round in 0..300 {
            let mut damaged = tokens.clone();
            for _ in 0..=round % 3 {
                let at = random.below(damaged.len());
                damaged[at] = if random.below(2) == 0 { " " } else { *random.pick(&tokens) };
            }
            let damaged = damaged.concat();
            let errors = recover(&damaged).errors;
            let spans: Vec<_> = errors.iter().filter_map(|e| Some(e.repair()?.span())).collect();
            assert!(spans.windows(2).all(|two| two[0].end <= two[1].start), "{damaged}");
            if let Some(mended) = apply(&damaged, &errors).filter(|_| !errors.is_empty()) {
                assert_eq!(recover(&mended).errors, [], "{damaged}\n{errors:?}\n{mended}");
                applied += 1;
            }
        }
    }
    assert!(applied > 200, "{applied}");
}

#[test]
fn operators_are_folded_and_long_lists_are_cut() {
    let error = braces::parse("fn f() { let a = 1 2").unwrap_err();
    assert_eq!(error.message(), r#"expected ";" or an operator, found NUM"#);
    assert_eq!(error.expected().count(), 5);
    let error = braces::parse("fn f() { )").unwrap_err();
    assert_eq!(error.message(), r#"expected Statement or "}", found ")""#);

    ll1::grammar! {
        S -> "(" "a"? "b"? "c"? "d"? "e"? "f"? "g"? ")";
    }
    let error = parse("( (").unwrap_err();
    assert_eq!(error.message(), r#"expected "a", "b", "c", "d", ")" or 3 others, found "(""#);
    assert_eq!(error.expected().count(), 8);
}

#[test]
fn every_prefix_of_a_sentence_is_valid_or_incomplete() {
    let value = r#"{"a b": [1.5e3, true /* c */, null], "é": {}} /* d */"#;
    type Fail = fn(&str) -> Option<Error>;
    let subjects: [(Fail, Recover, &str); 3] = [
        (|text| json::parse(text).err(), json::recover, value),
        (|text| braces::parse(text).err(), braces::recover, PROGRAM),
        (|text| words::parse(text).err(), words::recover, SCRIPT),
    ];
    for (fail, recover, text) in subjects {
        for (end, _) in text.char_indices() {
            for error in fail(&text[..end]).iter().chain(recover(&text[..end]).errors.first()) {
                assert!(error.is_incomplete(), "{}", &text[..end]);
            }
        }
    }
}

#[test]
fn text_that_nothing_can_mend_is_not_incomplete() {
    for text in ["]", "[1 2", "[1 \"a", "1 tr", "[\"a\n", "[tx", "[1.e", "[tr ", "{1", "[] ["] {
        assert!(!json::parse(text).unwrap_err().is_incomplete(), "{text}");
    }
}

#[test]
fn an_open_comment_is_incomplete_even_if_it_reads_as_tokens() {
    ll1::grammar! {
        skip r"\s+|/\*([^*]|\*+[^*/])*\*+/";
        S -> "a" (("/" | "*") "a")*;
    }
    assert!(parse("a /* a note").unwrap_err().is_incomplete());
    assert!(!parse("a / * a").unwrap_err().is_incomplete());
}

#[test]
fn a_made_up_opener_does_not_swallow_the_next_error() {
    ll1::grammar! {
        token NUM = "[0-9]+";
        contextual token TEXT = "[^{]+";
        contextual token CHARS = r#"[^"]+"#;
        contextual token COMMENT = "[^#]+";
        #[skip(none)]
        Page -> (TEXT | Hole | "{#" COMMENT? "#}")*;
        Hole -> "{{" (NUM | Str)+ % "+" "}}";
        #[skip(none)]
        Str -> "\"" CHARS? "\"";
    }
    let columns = |text| Vec::from_iter(recover(text).errors.iter().map(Error::column));
    assert_eq!(columns("a {{ 1 + }} b {{ 2 + }} c"), [10, 22]);
    assert_eq!(columns("a {{ 1 2 }} b {{ 2 3 }} c"), [8, 20]);
}

#[test]
fn line_ends_may_be_tokens() {
    ll1::grammar! {
        skip " +|#.*";
        token EOL = r"\n";
        token NAME = "[a-z]+";
        Body -> EOL* Item* %% EOL+;
        Item -> NAME ("=" NAME | NAME* "{" Body "}");
    }
    let note = note(recover, "a {\n  b {\n    c = x\n  d = x\n}\n");
    assert!(note.ends_with(r#"for the "{" at 2:5"#), "{note}");
    // To remove this line end would make a comment of the next line.
    assert_eq!(recover("v # c\nr {\n}\n").errors[0].repair().unwrap().replacement(), None);
}

#[test]
fn a_replacement_keeps_the_indentation_right() {
    ll1::grammar! {
        indent NEWLINE INDENT DEDENT;
        token NAME = "[a-z]+";
        File -> Statement*;
        Statement -> NAME NEWLINE | "def" NAME "(" ")" ":" NEWLINE INDENT Statement+ DEDENT;
    }
    assert_eq!(recover("a\n    b\nc\n").errors[0].repair().unwrap().replacement(), None);
    assert_eq!(repaired(recover, "def f\n"), "f\n");
}
