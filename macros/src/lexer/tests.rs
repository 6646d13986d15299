use super::{Lexer, Plan, Productions, Route, assign_modes};
use crate::grammar::{Sets, lower};
use crate::table::Table;
use crate::testing;

fn lexer(source: &str) -> (Lexer, Vec<String>) {
    let (grammar, _, mut report) = testing::grammar(source);
    assert!(!report.has_errors(), "{report:?}");
    let lexer = Lexer::new(&grammar, &mut report);
    (lexer, report.problems.into_iter().map(|problem| problem.message).collect())
}

#[test]
fn each_mistake_gets_one_message() {
    for (declarations, words) in [
        (r#"token T = "[a-";"#, "not valid: unclosed character class"),
        (r#"token T = r"\p{Nope}";"#, "not valid: Unicode property not found"),
        (r#"token T = r"(?-u:\xff)";"#, "invalid UTF-8"),
        (r#"token T = "a(?!b)";"#, "a scanner function"),
        (r#"token T = "^a";"#, "anchors"),
        (r#"token T = r"a\b";"#, "anchors"),
        (r#"token T = "(?&D)";"#, "there is no fragment `D`"),
        (r#"token T = "a(?&T)?";"#, "`T` is a token"),
        (r#"fragment D = "a(?&D)"; token T = "(?&D)";"#, "`D` holds itself"),
        (r#"fragment D = "(?&E)"; fragment E = "(?&D)"; token T = "(?&E)";"#, "through `E`"),
        (r#"fragment D = "a)(b"; token T = "(?&D)";"#, "unopened group"),
        (r#"fragment D = "a"; token T = "(?&D)[";"#, "unclosed character class"),
        (r#"fragment D = "a"; token T = "[_(?&D)]";"#, "inside `[…]`"),
        (r#"fragment D = "a"; fragment D = "b"; token T = "(?&D)";"#, "declared twice"),
        (r#"fragment D = "a"; token T = r"\(?&D\)";"#, "`D` is never used"),
        (r#"token T = "[0-9]*";"#, "the token `T` matches the empty string"),
        (r#"token T = "a"; skip " *";"#, "this `skip` pattern matches the empty string"),
        (r#"token U = "[a-z]*"; token T = "b";"#, "`U` matches the empty string"),
        (r#"token T = r"a[^\s\S]";"#, "matches no text"),
        (r#"token T = "if";"#, r#"such as "if", goes to the literal "if""#),
        (r#"token U = "[a-z]+"; token T = "do+";"#, "goes to the token `U`"),
        (r##"skip "#.*"; token T = "#!.*";"##, "goes to an earlier `skip` pattern"),
        (r#"token T = r"\r?\n";"#, r#"skip r"[ \t]+";"#),
        (r#"token T = "[^,]+";"#, "can start with ' '"),
        (r#"token T = "[ab]*a[ab]{40}";"#, "limit of 10000 states"),
        (r#"token T = "((a{99}){99}){99}";"#, "more than 100000 parts"),
        (r#"token T = "x(a?){9000}";"#, "steps"),
    ] {
        let (_, messages) = lexer(&format!(r#"{declarations} S -> T "if";"#));
        assert!(
            matches!(&messages[..], [only] if only.contains(words)),
            "{declarations}: {messages:?}"
        );
    }
}

#[test]
fn a_literal_newline_needs_a_skip() {
    assert!(lexer(r#"S -> "\n";"#).1[0].contains(r#"skip r"[ \t\r]+";"#));
    assert!(lexer(r#"skip " "; S -> "\n";"#).1.is_empty());
}

#[test]
fn the_pattern_that_explodes_is_blamed() {
    let source =
        r#"token A = "[a-z]+"; token B = "[ab]*a[ab]{30}!"; token C = "[a-c]+0"; S -> A B C;"#;
    let (grammar, _, mut report) = testing::grammar(source);
    Lexer::new(&grammar, &mut report);
    assert_eq!(report.problems[0].loc, grammar.patterns[1].loc);
}

#[test]
fn unicode_classes_add_no_states() {
    let size = |pattern: &str| {
        let (lexer, _) = lexer(&format!(r#"token T = r"{pattern}"; S -> T;"#));
        (lexer.dfa.states.len(), lexer.alphabet.len)
    };
    assert_eq!(size(r"\p{L}\w{0,50}"), size(r"[a-z][a-z0-9]{0,50}"));
}

#[test]
fn first_characters_take_the_cheapest_route() {
    let (lexer, _) = lexer(
        r#"token ID = "[a-z]+"; token N = "-?[0-9]+"; token FAR = "!(~+!)?"; token BIG = "@x{300}";
           S -> ID N FAR BIG "if" "(" "<" "<=";"#,
    );
    let plan = Plan::new(&lexer);
    let route = |c| plan.routes[lexer.alphabet.class(c)];
    assert!("(-7".chars().all(|c| matches!(route(c), Route::Deferred(_))));
    assert!("ia<!".chars().all(|c| route(c) == Route::Eager));
    assert!([' ', '@', '$'].map(route) == [Route::Blank, Route::Tables, Route::Bad]);
    assert_eq!(plan.keywords.len(), 1);
}

#[test]
fn fragments_that_double_are_stopped_early() {
    let mut source = String::from(r#"fragment F0 = "a"; token T = "(?&F60)"; S -> T;"#);
    for n in 0..60 {
        source += &format!(r#"fragment F{} = "(?&F{n})(?&F{n})";"#, n + 1);
    }
    let (_, messages) = lexer(&source);
    assert!(matches!(&messages[..], [only] if only.contains("grows by more than")), "{messages:?}");
}

/// The messages about the tokens of a whole grammar, and how many copies of nonterminals it needs.
fn modes(source: &str) -> (Vec<String>, usize) {
    let (grammar, _, mut report) = testing::grammar(source);
    let bnf = &lower(&grammar);
    let sets = &Sets::new(bnf, grammar.end());
    let productions = Productions { bnf, sets, table: &Table::new(&grammar, bnf, sets) };
    let mut lexer = Lexer::new(&grammar, &mut report);
    let copied = assign_modes(&grammar, bnf, productions, &mut lexer, &mut report);
    let copies =
        copied.map_or(0, |it| it.productions().bnf.nonterminals.len() - bnf.nonterminals.len());
    (report.problems.into_iter().map(|problem| problem.message).collect(), copies)
}

#[test]
fn an_overlap_is_a_warning_only_where_the_winner_cannot_stand() {
    let tokens = r#"token INT = "[0-9]+"; token REAL = r"[0-9]+(\.[0-9]+)?";"#;
    assert!(modes(&format!(r#"{tokens} S -> INT ":" (INT | REAL);"#)).0.is_empty());
    // FOLLOW(A) has both, but they never follow the same call.
    let (messages, _) = modes(&format!(r#"{tokens} S -> A INT A REAL; A -> "a";"#));
    assert!(
        matches!(&messages[..], [only] if only.contains(r#""0" is always `INT`"#)),
        "{messages:?}"
    );
}

#[test]
fn only_a_pattern_that_passes_its_closer_is_called_greedy() {
    let warns = |pattern: &str| {
        let (_, messages) = lexer(&format!("skip none; token T = {pattern:?}; S -> T;"));
        messages.iter().any(|message| message.contains("last closer"))
    };
    for pattern in [r"(?s)/\*.*\*/", r"<!--(.|\n)+-->", "'.*'", r"\{[\s\S]*\}"] {
        assert!(warns(pattern), "{pattern}");
    }
    for pattern in
        [r"(?s)/\*.*?\*/", r"/\*([^*]|\*+[^*/])*\*+/", "//.*", "#.*\n", "'([^']|'')*'", ".+"]
    {
        assert!(!warns(pattern), "{pattern}");
    }
}

#[test]
fn a_rule_is_copied_only_for_terminals_that_matter() {
    let rules = r#"S -> "(" V ")" "[" V "]" "{{" V "}}" "{" V "}"; V -> "v";"#;
    assert_eq!(modes(rules), (vec![], 0));
    assert_eq!(modes(&format!(r#"contextual "}}}}"; {rules}"#)), (vec![], 1));
}

#[test]
fn copies_have_a_limit() {
    // Each level doubles the sets of terminals that can follow.
    let mut source = String::new();
    for n in 0..30 {
        source += &format!(r#"contextual "c{n};"; R{n} -> "a" R{0} "c{n};"? | "b" R{0};"#, n + 1);
    }
    let (messages, _) = modes(&(source + r#"R30 -> "z";"#));
    assert!(matches!(&messages[..], [only] if only.contains("too many sets")), "{messages:?}");
}
