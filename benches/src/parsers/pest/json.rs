use pest::Parser;
use pest::iterators::Pair;

use crate::Json;

#[derive(pest_derive::Parser)]
#[grammar = "parsers/pest/json.pest"]
struct Grammar;

pub fn parse(source: &str) -> Option<Json<'_>> {
    Grammar::parse(Rule::document, source).ok()?.next().map(value)
}

fn value(pair: Pair<'_, Rule>) -> Json<'_> {
    match pair.as_rule() {
        Rule::string => Json::Str(pair.as_str()),
        Rule::number => Json::Num(pair.as_str()),
        Rule::array => Json::Arr(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut inner = pair.into_inner();
            let member = || Some((inner.next()?.as_str(), value(inner.next()?)));
            Json::Obj(std::iter::from_fn(member).collect())
        }
        Rule::yes => Json::Bool(true),
        Rule::no => Json::Bool(false),
        Rule::null => Json::Null,
        rule => unreachable!("{rule:?} is not a value"),
    }
}
