// `build-times` compiles this file on its own, so it may use only `ll1` and `Json`.

use crate::Json;

ll1::grammar! {
    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    Value: Json<'input>
        -> text:STRING => Json::Str(text)
         | text:NUMBER => Json::Num(text)
         | "[" items:Value* % "," "]" => Json::Arr(items)
         | "{" members:Member* % "," "}" => Json::Obj(members)
         | "true" => Json::Bool(true)
         | "false" => Json::Bool(false)
         | "null" => Json::Null;
    Member: (&'input str, Json<'input>) -> STRING ":" Value;
}
