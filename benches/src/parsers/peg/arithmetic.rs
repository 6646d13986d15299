use crate::integer;

pub fn parse(source: &str) -> Option<i64> {
    grammar::document(source.as_bytes()).ok()
}

peg::parser! {
    grammar grammar() for [u8] {
        pub rule document() -> i64 = _ n:expression() { n }

        // Plain rules are faster here than `precedence!`.
        rule expression() -> i64 = first:product() rest:term()*
            { rest.into_iter().fold(first, i64::wrapping_add) }
        rule term() -> i64 = "+" _ n:product() { n } / "-" _ n:product() { n.wrapping_neg() }
        rule product() -> i64 = a:atom() b:("*" _ b:product() { b })?
            { a.wrapping_mul(b.unwrap_or(1)) }
        rule atom() -> i64
            = digits:$([b'0'..=b'9']+) _ { integer(digits) }
            / "(" _ n:expression() ")" _ { n }

        rule _ = quiet!{ [b' ' | b'\n' | b'\t' | b'\r']* }
    }
}
