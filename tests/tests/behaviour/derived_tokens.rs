//! `token TYPE from NAME if …`, against a parser that is written by hand.

use ll1_tests::Random;

use crate::backends::on_both;

/// Each name, and whether it is a type. `None` starts a block.
#[derive(Default)]
pub struct Scopes(Vec<Option<(String, bool)>>);

impl Scopes {
    fn is_type(&self, text: &str) -> bool {
        self.0.iter().flatten().rfind(|(name, _)| name == text).is_some_and(|entry| entry.1)
    }

    fn declare(&mut self, name: &str, is_type: bool) {
        self.0.push(Some((name.into(), is_type)));
    }

    fn close(&mut self) {
        while let Some(Some(_)) = self.0.pop() {}
    }
}

/// Gives what the actions would, or else the index of the word that does not fit.
struct Reference<'a> {
    words: &'a [&'a str],
    at: usize,
    scopes: Scopes,
}

impl<'a> Reference<'a> {
    fn parse(words: &'a [&'a str]) -> Result<String, usize> {
        let mut parser = Self { words, at: 0, scopes: Scopes::default() };
        let mut all = String::new();
        while parser.at < words.len() {
            all += &parser.statement()?;
        }
        Ok(all)
    }

    fn kind(&self, ahead: usize) -> &'a str {
        match self.words.get(self.at + ahead).copied().unwrap_or("$") {
            name if self.scopes.is_type(name) => "TYPE",
            "a" | "b" | "c" => "NAME",
            other => other,
        }
    }

    fn take(&mut self, kinds: &[&str]) -> Result<&'a str, usize> {
        if !kinds.contains(&self.kind(0)) {
            return Err(self.at);
        }
        self.at += 1;
        Ok(self.words[self.at - 1])
    }

    fn statement(&mut self) -> Result<String, usize> {
        if self.take(&["{"]).is_ok() {
            self.scopes.0.push(None);
            let mut all = String::new();
            while self.take(&["}"]).is_err() {
                all += &self.statement()?;
            }
            self.scopes.close();
            return Ok(format!("{{{all}}}"));
        }
        let is_typedef = self.take(&["typedef"]).is_ok();
        if !is_typedef && !["TYPE", "int"].contains(&self.kind(0)) {
            let mut factors = self.factor()?;
            while self.take(&["*"]).is_ok() {
                factors += &self.factor()?;
            }
            self.take(&[";"])?;
            return Ok(factors + ";");
        }
        self.take(&["TYPE", "int"])?;
        let _ = self.take(&["*"]);
        let name = self.take(&["NAME", "TYPE"])?;
        self.take(&[";"])?;
        self.scopes.declare(name, is_typedef);
        Ok(format!("new {name};"))
    }

    fn factor(&mut self) -> Result<String, usize> {
        if self.take(&["("]).is_err() {
            return Ok(self.take(&["NAME"])?.into());
        }
        let is_cast = self.take(&["TYPE"]).is_ok();
        let inner = if is_cast { String::new() } else { self.factor()? };
        self.take(&[")"])?;
        Ok(if is_cast { format!("cast {}", self.factor()?) } else { inner })
    }
}

/// A valid program, with perhaps one word changed.
fn program(random: &mut Random) -> Vec<&'static str> {
    let forms = [
        "typedef int _ ;",
        "typedef _ * _ ;",
        "int _ ;",
        "_ * _ ;",
        "_ _ ;",
        "( _ ) _ ;",
        "( _ ) * ( ( _ ) _ ) ;",
        "{",
        "}",
    ];
    let mut words = Vec::new();
    for _ in 0..random.below(40) {
        let mut longer = words.clone();
        for word in random.pick(&forms).split(' ') {
            longer.push(if word == "_" { *random.pick(&["a", "b", "c"]) } else { word });
        }
        if Reference::parse(&longer).err().is_none_or(|at| at == longer.len()) {
            words = longer;
        }
    }
    while Reference::parse(&words).is_err() {
        words.push("}");
    }
    if !words.is_empty() && random.below(2) == 0 {
        let at = random.below(words.len());
        words[at] = random.pick::<&str>(&["a", "b", "c", ";", "(", ")", "}", "*"]);
    }
    words
}

macro_rules! typedefs {
    ($name:ident { $($tokens:tt)* } { $($guard:tt)* } $($lex:ident)?) => {
        on_both! { $name {
            context scopes: &mut Scopes;
            $($tokens)*
            token TYPE from NAME if scopes.is_type(text);

            Program: String -> all:Statement* => all.concat();
            #[fallback("?".into())]
            Statement: String
                -> Open all:Statement* "}" => { scopes.close(); format!("{{{}}}", all.concat()) }
                 | typedef:"typedef"? (TYPE | "int") "*"? name:(NAME | TYPE) ";" => {
                     scopes.declare(name, typedef.is_some());
                     format!("new {name};")
                 }
                 | all:Factor+ % "*" ";" => all.concat() + ";";
            Open: () -> "{" => scopes.0.push(None);
            Factor: String
                -> $($guard)* "(" TYPE ")" inner:Factor => format!("cast {inner}")
                 | "(" Factor ")"
                 | name:NAME => name.into();
        }
        #[test]
        fn all_the_entry_points_agree_with_the_reference() {
            let random = &mut Random(4);
            let mut casts = 0;
            for _ in 0..400 {
                let words = program(random);
                let text = &words.join(" ");
                let offset = |at: usize| words[..at].iter().map(|word| word.len() + 1).sum::<usize>().min(text.len());
                let wanted = Reference::parse(&words).map_err(offset);
                let parsed = parse(text, $($lex(text),)? &mut Scopes::default());
                assert_eq!(parsed.map_err(|error| error.span().start), wanted, "{text}");

                let first = |errors: &[ll1::Error]| errors.first().map(|error| error.span().start);
                let error = wanted.clone().err();
                let partial = parse_recovering(text, $($lex(text),)? &mut Scopes::default());
                assert_eq!(first(&partial.errors), error, "{text}");
                assert!(error.is_some() || partial.value == wanted.clone().ok(), "{text}");
                let recovered = recover(text, $($lex(text),)? &mut Scopes::default());
                assert_eq!(first(&recovered.errors), error, "{text}");
                assert_eq!(&String::from_iter(recovered.tree.tokens().map(|token| token.text())), text);
                assert_eq!(first(trace(text, $($lex(text),)? &mut Scopes::default()).errors()), error, "{text}");
                casts += usize::from(wanted.is_ok_and(|value| value.contains("cast")));
            }
            assert!(casts > 20, "{casts}");
        }

        #[test]
        fn names_are_told_apart_after_an_error() {
            let text = "typedef int a ; b * ; typedef a c ; c * b ; b * b ;";
            let partial = parse_recovering(text, $($lex(text),)? &mut Scopes::default());
            assert_eq!(partial.errors.len(), 1);
            assert!(partial.value.as_ref().unwrap().ends_with("new c;new b;bb;"), "{partial:?}");
        }

        #[test]
        fn a_long_text_with_many_changes_of_meaning() {
            let text = &"{ typedef int a ; a * b ; ( a ) b ; } a * b ; ".repeat(1_000);
            assert!(recover(text, $($lex(text),)? &mut Scopes::default()).errors.is_empty());
        }
        }
    };
}

fn words(text: &str) -> impl Iterator<Item = (&str, std::ops::Range<usize>)> {
    text.split_whitespace().map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        (word, start..start + word.len())
    })
}

typedefs!(row { token NAME = "[a-z]+"; } { &("(" TYPE) });
typedefs!(pattern { token NAME = "[a-z]+"; } { &("(" TYPE+) });
typedefs!(modes { token NAME = "[a-z]+"; contextual "*"; } { &("(" TYPE) });
typedefs!(modes_and_pattern { token NAME = "[a-z]+"; contextual "*"; } { &("(" TYPE+) });
typedefs!(outside {
    extern &'input str;
    token NAME = word if word.len() == 1;
    token "typedef" = "typedef"; token "int" = "int"; token "*" = "*"; token ";" = ";";
    token "(" = "("; token ")" = ")"; token "{" = "{"; token "}" = "}";
} { &("(" TYPE) } words);

on_both! { fickle {
    context calls: &mut usize;
    token NAME = "[a-z]+";
    token ODD from NAME if { *calls += 1; *calls % 2 == 1 };
    All -> (ODD "!" | NAME "?")*;
}
#[test]
fn a_condition_that_changes_its_mind_hangs_nothing() {
    let text = "a! b? c? d! e".repeat(20);
    assert!(parse(&text, &mut 0).is_err());
    assert_eq!(recover(&text, &mut 0).tree.input(), text);
}
}

on_both! { late_actions {
    context types: &mut Vec<&'input str>;
    token NAME = "[a-z]+";
    token TYPE from NAME if types.contains(&text);
    All: () -> Statement* => ();
    Statement: ()
        -> "type" name:NAME "long"* => types.push(name)
         | TYPE NAME ";" => ()
         | NAME ";" => ()
         | "fail" (() => Err::<(), _>("no")?) ";" => ();
}
#[test]
fn an_action_after_an_empty_part_changes_the_next_token() {
    let text = "type a a b; type b long b c;";
    assert_eq!(parse(text, &mut Vec::new()), Ok(()));
    assert_eq!(recover(text, &mut Vec::new()).errors, []);
}

#[test]
fn a_word_that_a_verdict_could_explain_is_still_respelt() {
    let errors = recover("a; tpye b long c;", &mut Vec::new()).errors;
    assert!(errors[0].message().ends_with(r#"did you mean "type"?)"#), "{errors:?}");
}

#[test]
fn an_empty_span_lies_at_the_next_token() {
    assert_eq!(parse("fail  ;", &mut Vec::new()).unwrap_err().span(), 6..6);
    assert_eq!(recover("fail  ;", &mut Vec::new()).errors[0].span(), 6..6);
}
}

#[test]
fn a_guess_hides_no_earlier_error() {
    ll1::grammar! {
        context units: &mut Vec<&'input str>;
        token NAME = "[a-z]+";
        token UNIT from NAME if units.contains(&text);
        Block: () -> Statement* => ();
        Statement: ()
            -> "unit" name:(NAME | UNIT) ";" => units.push(name)
             | "{" Block "}"
             | NAME ";" => ();
    }
    for text in ["{ unit m; m;", "{\n  unit m;\n  m;\n", "a;\n{ unit m;\n m;\n"] {
        let errors = recover(text, &mut Vec::new()).errors;
        let starts = Vec::from_iter(errors.iter().map(|error| error.span().start));
        assert_eq!(starts, [text.rfind('m').unwrap(), text.len()], "{errors:?}");
    }
}

#[test]
fn indentation_costs_no_repair() {
    ll1::grammar! {
        context macros: &mut Vec<&'input str>;
        indent NEWLINE INDENT DEDENT;
        token NAME = "[a-z]+";
        token MACRO from NAME if macros.contains(&text);
        File: () -> Statement* => ();
        Statement: ()
            -> "macro" name:NAME NEWLINE => macros.push(name)
             | MACRO ":" NEWLINE INDENT Statement+ DEDENT => ()
             | &(NAME+ % "," "=") NAME+ % "," "=" NAME NEWLINE => ()
             | NAME NEWLINE => ();
    }
    let first = parse("macor m\n", &mut Vec::new()).unwrap_err();
    let errors = recover("macor m\n", &mut Vec::new()).errors;
    assert!(errors[0].expected().eq(first.expected()), "{errors:?}");
    assert!(errors[0].message().ends_with(r#"did you mean "macro"?)"#), "{errors:?}");
}
