// `build-times` compiles this file on its own, so it may use only `peg` and `Json`.

use crate::Json;

pub fn parse(source: &str) -> Option<Json<'_>> {
    grammar::document(source.as_bytes(), source).ok()
}

peg::parser! {
    grammar grammar<'a>(source: &'a str) for [u8] {
        pub rule document() -> Json<'a> = _ v:value() _ { v }

        rule value() -> Json<'a>
            = s:string() { Json::Str(s) }
            / n:number() { Json::Num(n) }
            / "[" _ items:(v:value() _ { v }) ** ("," _) "]" { Json::Arr(items) }
            / "{" _ members:member() ** ("," _) "}" { Json::Obj(members) }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
            / "null" { Json::Null }

        rule member() -> (&'a str, Json<'a>) = key:string() _ ":" _ v:value() _ { (key, v) }

        rule string() -> &'a str
            = start:position!() quiet!{ "\"" plain() (escape() plain())* "\"" } end:position!()
            { &source[start..end] }
        rule plain() = [^ b'"' | b'\\' | 0..=0x1f]*
        rule escape()
            = "\\" ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / "u" hex()*<4>)
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']

        rule number() -> &'a str
            = start:position!() quiet!{ "-"? ("0" / digits()) ("." digits())? exponent()? }
              end:position!()
            { &source[start..end] }
        rule exponent() = [b'e' | b'E'] [b'+' | b'-']? digits()
        rule digits() = [b'0'..=b'9']+

        rule _ = quiet!{ [b' ' | b'\n' | b'\t' | b'\r']* }
    }
}
