lalrpop_util::lalrpop_mod!(grammar, "/arithmetic.rs");

pub fn parse(source: &str) -> Option<i64> {
    grammar::SumParser::new().parse(source, super::tokens(source)).ok()
}
