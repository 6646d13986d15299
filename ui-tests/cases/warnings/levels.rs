#![deny(deprecated)]

ll1::grammar! {
    #![allow(unused_rule)]
    #[allow(dead_code)]
    token ALLOWED = "a+";
    #[deny(unused_token)]
    token DENIED = "b+";

    #[expect(regex_as_literal)]
    Start -> "start";
    AllowedByTheGrammar -> "c";
    #[warn(unused_rule)]
    Warned -> "d";
    #[expect(unused_rule, reason = "it comes later")]
    Expected -> "e";
}

fn main() {}
