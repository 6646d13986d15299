//! No input makes a macro panic. `LL1_ROUNDS=100000 cargo test -p ll1-macros fuzz` tries more.

use proc_macro2::TokenStream;

use crate::pipeline;
use crate::syntax::Host;
use crate::testing::Random;

/// Sound grammars with a space between all words, so that a damaged copy gets far.
const SOUND: [&str; 7] = [
    r#"token N = r"[0-9]+" ; S : i64 -> a: A b: R (a) => b ; R (n:i64) : i64 -> "+" a: A b: R (n+a)
       => b | () => n ; A : i64 -> n: N => n.parse()? | "(" S ")" ;"#,
    r#"#[precedence(left"+";prefix"-";right"^";postfix"!";nonassoc"<")] E : u8 -> a: E "+" b: E =>
       a+b | "-" E | E "^" E => span.end | E "!" | E "<" E | at@ "n" => at.start ; pub T -> E * ;"#,
    r#"#![rewrite] S -> A "a" | "b" ; A -> S "d" | () | "x" ( "," "x" ) * "," ? ; pub B : u8 ->
       b: B "y" => b | A "z" => 1 | A "z" "w" => 2 ;"#,
    r#"token I = r"[a-z]+" ; skip r"\s" ; skip "/" => scan ; soft "get" as I ; S -> &(I"=") I "="
       P < S > | I | "get" "do"i | "if" S #[greedy] ( "else" S ) ? ; P < X > -> "(" X * %% "," ")" ;"#,
    r#"#![backend(recursive_descent)] extern T ; context c : C ; token "+" = T::P ; token N : u8 =
       T::N(n) => n ; S : u8 -> ( a: N "+" => a | "+" S ) {1,3} % "+" N => c.0 ;"#,
    r#"#![recovery(panic)] #[label("s")] S -> #[name(X)] a: A + b: "b" ? | "c" ; "A->aA'|(S)"
       "A'->x|ε" ;"#,
    r#"indent NL IN OUT outside "(" ")" ; fragment D = "[0-9]" ; token N : u8 = "(?&D)+?" ; contextual
       token T = "[^(]+" ; contextual "))" ; S -> ( &(N"(") N Q NL | N "))" NL IN S OUT ) + ;
       #[skip(none)] #[rewrite] Q -> "(" T ? ")" | "(" Q " " ;"#,
];

const TEXT: &str = "S A B E' <a> <b a b id e ε eps -> → ::= = => | | ; . ( ) [ ] { } \" ' \"a\" 'b' \
    // (* *) 1. (2) , + * ′ ₁ é \u{feff} \u{0} \\ \n \n \r\n \t S-> A→";

fn rounds() -> u64 {
    std::env::var("LL1_ROUNDS").map_or(1500, |rounds| rounds.parse().expect("a number"))
}

/// Gives whether a parser came out.
fn expand(source: &str, round: u64) -> bool {
    let Ok(tokens) = source.parse::<TokenStream>() else { return false };
    let run = || {
        if round.is_multiple_of(8) {
            pipeline::analyze(tokens.clone());
            pipeline::expand_grammar(tokens.clone(), Host::Editor);
        }
        pipeline::grammar(tokens).to_string()
    };
    let expansion = std::panic::catch_unwind(std::panic::AssertUnwindSafe(run));
    let expansion = expansion.unwrap_or_else(|_| panic!("the macro panicked on\n{source}"));
    let is_parser = expansion.contains("__Parser");
    assert_ne!(is_parser, expansion.contains("compile_error"), "{source}");
    is_parser
}

#[test]
fn damaged_grammars() {
    assert_eq!(SOUND.map(|source| expand(source, 0)), [true; 7]);
    let all: Vec<_> = SOUND.iter().flat_map(|source| source.split_whitespace()).collect();
    let mut parsers = 0;
    for round in 0..rounds() {
        let random = &mut Random(round);
        let mut words: Vec<_> = random.pick(&SOUND).split_whitespace().collect();
        for _ in 0..=random.below(2) {
            let at = random.below(words.len());
            let word = *if random.below(2) == 0 { random.pick(&all) } else { random.pick(&words) };
            words.splice(at..at + random.below(2), (random.below(3) > 0).then_some(word));
        }
        parsers += u64::from(expand(&words.join(" "), round));
    }
    assert!(parsers > rounds() / 50, "{parsers}");
}

#[test]
fn random_tokens() {
    let all: Vec<_> = SOUND.iter().flat_map(|source| source.split_whitespace()).collect();
    for round in 0..rounds() {
        let random = &mut Random(round);
        let words: Vec<_> = (0..random.below(12)).map(|_| *random.pick(&all)).collect();
        expand(&format!("{} {}", random.pick(&["", "S ->"]), words.join(" ")), round);
    }
}

#[test]
fn random_text() {
    let all: Vec<_> = TEXT.split(' ').collect();
    let mut parsers = 0;
    for round in 0..rounds() {
        let random = &mut Random(round);
        let mut text = (*random.pick(&["", "S -> ", "S→"])).to_owned();
        for _ in 0..random.below(14) {
            text += *random.pick(&all);
            text += *random.pick(&["", " ", " "]);
        }
        let attribute = random.pick(&["", "#![ebnf]", "#![rewrite]"]);
        parsers += u64::from(expand(&format!("{attribute} {text:?}"), round));
    }
    assert!(parsers > rounds() / 50, "{parsers}");
}

#[test]
fn deep_and_long_inputs() {
    let nested = |open: &str, close: &str| format!("{}A{}", open.repeat(300), close.repeat(300));
    assert!(!expand(&format!("S -> {}", nested("(", ")")), 0));
    assert!(!expand(&format!("S -> {}; P<X> -> X", nested("P<", ">")), 0));
    assert!(!expand(&format!("S -> \"a\"{}", "?".repeat(5000)), 0));
    assert!(!expand(&format!("#![ebnf] \"S = {}\"", nested("{", "}")), 0));
    assert!(expand(&format!("S: u8 -> \"a\" => {}", nested("(", ")")), 0));
}
