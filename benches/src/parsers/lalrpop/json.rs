use crate::Json;

lalrpop_util::lalrpop_mod!(grammar, "/json.rs");

pub fn parse(source: &str) -> Option<Json<'_>> {
    grammar::ValueParser::new().parse(source, super::tokens(source)).ok()
}
