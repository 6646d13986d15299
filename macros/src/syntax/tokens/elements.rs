//! Alternatives and their elements.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::mistakes;
use super::parser::{Parse, Parser};
use crate::syntax::*;

/// Later stages recurse over elements.
const MAX_NESTING: usize = 64;
/// Each counted repetition is a state of the table.
const MAX_BOUND: usize = 256;

impl Parser<'_> {
    pub(super) fn alternatives(
        &mut self,
        cursor: &mut Cursor,
    ) -> Parse<Vec<Alternative<Reference>>> {
        let mut alternatives = vec![self.alternative(cursor)?];
        while cursor.eat("|") {
            let has_action = alternatives.last().is_some_and(|last| last.action.is_some());
            if has_action && matches!(cursor.peek_literal(), Some(syn::Lit::Int(_))) {
                return self.expected_with_help(cursor, "a symbol", mistakes::BAR_IN_ACTION);
            }
            alternatives.push(self.alternative(cursor)?);
        }
        Ok(alternatives)
    }

    fn alternative(&mut self, cursor: &mut Cursor) -> Parse<Alternative<Reference>> {
        let mut name = None;
        let mut greedy = None;
        self.element_attributes(cursor, &mut greedy, Some(&mut name))?;
        let start = cursor.position();
        let guard = if cursor.sees("&") { Some(self.guard(cursor)?) } else { None };
        let mut elements = Vec::new();
        while !(cursor.is_done() || cursor.sees("|") || cursor.sees(";") || cursor.sees("=>")) {
            self.element_attributes(cursor, &mut greedy, None)?;
            let element = Element { greedy: greedy.take(), ..self.element(cursor)? };
            let is_bound = element.value.is_some() || element.span.is_some();
            if is_bound || !is_empty(&element) {
                elements.push(element);
            }
        }
        if let Some(loc) = greedy {
            return Err(Problem::error(loc, "`#[greedy]` goes before a rule or an element"));
        }
        let loc = self.since(cursor, start);
        if self.is_in_guard && cursor.sees("=>") {
            let message = "a guard runs no action\nhelp: to look for an arrow, quote it: `\"=>\"`";
            return self.fail(cursor, message);
        }
        let action = if cursor.eat("=>") { Some(self.action(cursor)?) } else { None };
        Ok(Alternative { name, guard, elements, action, loc })
    }

    /// `name` is there at the head of an alternative.
    fn element_attributes(
        &mut self,
        cursor: &mut Cursor,
        greedy: &mut Option<Loc>,
        mut name: Option<&mut Option<Name>>,
    ) -> Parse<()> {
        while cursor.eat("#") {
            if cursor.is_name_at(0) {
                let help =
                    "an attribute is `#[greedy]`, or `#[name(Add)]` at the head of an alternative";
                return self.expected_with_help(cursor, "`[`", help);
            }
            let (attribute, mut rest) = self.attribute(cursor)?;
            match (attribute.text.as_str(), &mut name) {
                ("doc", _) => continue,
                ("greedy", _) => *greedy = Some(attribute.loc),
                ("name", Some(name)) => {
                    let mut inner = self.arguments_of(&mut rest, "#[name(Add)]")?;
                    **name = Some(self.name(&mut inner, "the alternative's name")?);
                    self.expect_end(&inner)?;
                }
                (other, _) => {
                    let message = format!(
                        "the attribute `{other}` cannot stand here\n\
                         help: an element takes `greedy`, and the head of an alternative takes `name`"
                    );
                    return Err(Problem::error(attribute.loc, message));
                }
            }
            self.expect_end(&rest)?;
        }
        Ok(())
    }

    fn guard(&mut self, cursor: &mut Cursor) -> Parse<Guard<Reference>> {
        let start = cursor.position();
        cursor.skip(1);
        let Some(mut inner) = cursor.eat_group(Delimiter::Parenthesis) else {
            return self.expected(cursor, "the pattern of a guard in `(…)`");
        };
        if inner.is_done() {
            return self.expected(&inner, "a symbol");
        }
        self.nest(cursor)?;
        let was_in_guard = std::mem::replace(&mut self.is_in_guard, true);
        let pattern = self.alternatives(&mut inner);
        self.is_in_guard = was_in_guard;
        let pattern = pattern?;
        self.nesting -= 1;
        self.expect_end(&inner)?;
        Ok(Guard { pattern, loc: self.since(cursor, start) })
    }

    /// A name that becomes a Rust variable.
    pub(super) fn binding(&mut self, cursor: &mut Cursor) -> Parse<Name> {
        if let Some(word) =
            ["self", "Self", "super", "crate"].into_iter().find(|word| cursor.sees_word(word))
        {
            return self.fail(cursor, format!("`{word}` cannot name a value"));
        }
        let name = self.name(cursor, "a name")?;
        Ok(Name { text: name.text.replace('\'', "ʼ"), ..name })
    }

    /// Takes `name:` or `name@`, if that is next.
    fn binding_before(&mut self, cursor: &mut Cursor, mark: &str) -> Parse<Option<Name>> {
        if !(cursor.is_name_at(0) && cursor.sees_at(1, mark)) {
            return Ok(None);
        }
        let name = self.binding(cursor)?;
        cursor.skip(1);
        Ok(Some(name))
    }

    fn element(&mut self, cursor: &mut Cursor) -> Parse<Element<Reference>> {
        let value = self.binding_before(cursor, ":")?;
        let span = self.binding_before(cursor, "@")?;
        if let Some(name) = value.as_ref().or(span.as_ref()).filter(|_| self.is_in_guard) {
            let message = "a guard consumes nothing, so it binds nothing\n\
                           help: put the binding on the same symbol after the guard";
            return Err(Problem::error(name.loc, message));
        }
        Ok(Element { value, span, ..self.operand(cursor)? })
    }

    /// An atom with the operators after it.
    fn operand(&mut self, cursor: &mut Cursor) -> Parse<Element<Reference>> {
        let start = cursor.position();
        let nesting = self.nesting;
        let mut element = self.atom(cursor)?;
        loop {
            let kind = if cursor.eat("?") {
                ElementKind::Optional(Box::new(element))
            } else if let Some((min, max)) = self.bounds(cursor)? {
                let separator = self.separator(cursor)?;
                ElementKind::Repeat(Box::new(Repeat { item: element, min, max, separator }))
            } else {
                self.nesting = nesting;
                return Ok(element);
            };
            self.nest(cursor)?;
            element = Element::plain(kind, self.since(cursor, start));
        }
    }

    pub(super) fn nest(&mut self, cursor: &Cursor) -> Parse<()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return self.fail(
                cursor,
                format!("elements nest more than {MAX_NESTING} deep\nhelp: move some into a rule"),
            );
        }
        Ok(())
    }

    fn bounds(&mut self, cursor: &mut Cursor) -> Parse<Option<(usize, Option<usize>)>> {
        // peg's way to write a separator.
        if let operator @ ("**" | "++") = cursor.operator().as_str()
            && !cursor.is_attached()
            && cursor.is_literal_at(2)
        {
            let help = format!("write a separated list as `X{} % \",\"`", &operator[..1]);
            return self.expected_with_help(cursor, "a symbol", &help);
        }
        if cursor.eat("*") {
            return Ok(Some((0, None)));
        }
        if cursor.eat("+") {
            return Ok(Some((1, None)));
        }
        let start = cursor.position();
        let Some(mut inner) = cursor.eat_group(Delimiter::Brace) else { return Ok(None) };
        if !matches!(inner.peek_literal(), Some(syn::Lit::Int(_))) && !inner.sees(",") {
            let help = mistakes::brackets(Delimiter::Brace, inner.rest().iter().cloned().collect());
            let message =
                format!("braces after a symbol hold bounds, such as `{{2,5}}`\nhelp: {help}");
            return Err(Problem::error(self.since(cursor, start), message));
        }
        let min = if inner.sees(",") { 0 } else { self.number(&mut inner, "a count")? };
        let max = match inner.eat(",") {
            false => Some(min),
            true if inner.is_done() => None,
            true => Some(self.number(&mut inner, "a count")?),
        };
        self.expect_end(&inner)?;
        let message = match max {
            Some(max) if max < min => {
                format!("the upper bound {max} is below the lower bound {min}")
            }
            Some(0) => "this repeats nothing: the upper bound is 0".to_owned(),
            _ if max.unwrap_or(min) > MAX_BOUND => {
                format!(
                    "a bound is at most {MAX_BOUND}\nhelp: use `*`, and check the length in an action"
                )
            }
            _ => return Ok(Some((min, max))),
        };
        Err(Problem::error(self.since(cursor, start), message))
    }

    fn separator(&mut self, cursor: &mut Cursor) -> Parse<Option<(Element<Reference>, Trailing)>> {
        if !cursor.eat("%") {
            return Ok(None);
        }
        // `%%` is no operator of Rust's, so in the body of a macro its halves do not touch.
        let trailing = if cursor.eat("%") { Trailing::Allowed } else { Trailing::Forbidden };
        self.nest(cursor)?;
        Ok(Some((self.operand(cursor)?, trailing)))
    }

    fn atom(&mut self, cursor: &mut Cursor) -> Parse<Element<Reference>> {
        let start = cursor.position();
        // A fragment such as the pattern `"+" | "-"` is a group too.
        let group =
            cursor.eat_group(Delimiter::Parenthesis).or_else(|| cursor.eat_group(Delimiter::None));
        let kind = if let Some(mut inner) = group {
            self.nest(cursor)?;
            let alternatives = self.alternatives(&mut inner)?;
            self.nesting -= 1;
            self.expect_end(&inner)?;
            ElementKind::Group(alternatives)
        } else if cursor.eat_word("ε") {
            ElementKind::Group(vec![Alternative::plain(Vec::new(), self.since(cursor, start))])
        } else if cursor.is_name_at(0) || cursor.is_literal_at(0) {
            let (reference, _) = self.reference(cursor, "a symbol")?;
            let takes_arguments = matches!(&reference, Reference::Name(name, _) if self.rules_with_params.contains(name));
            let mut arguments = Vec::new();
            if takes_arguments && self.is_in_guard {
                // A guard has no use for arguments. Brackets after a space are a group.
                if cursor.is_attached() {
                    cursor.eat_group(Delimiter::Parenthesis);
                }
            } else if takes_arguments && let Some(list) = cursor.eat_group(Delimiter::Parenthesis) {
                arguments = self.arguments(list)?;
            }
            ElementKind::Symbol(reference, arguments)
        } else {
            return match mistakes::symbol(cursor) {
                Some(help) => self.expected_with_help(cursor, "a symbol", &help),
                None => self.expected(cursor, "a symbol"),
            };
        };
        Ok(Element::plain(kind, self.since(cursor, start)))
    }

    pub(super) fn reference(&mut self, cursor: &mut Cursor, what: &str) -> Parse<(Reference, Loc)> {
        cursor.open_fragment();
        if !cursor.is_name_at(0) {
            return self
                .literal(cursor, what)
                .map(|(literal, loc)| (Reference::Literal(literal), loc));
        }
        let name = self.name(cursor, what)?;
        let mut arguments = Vec::new();
        if cursor.eat("<") {
            self.nest(cursor)?;
            let what = "a rule, a token or a literal";
            let help = "an argument is one symbol, so give anything longer a rule of its own";
            while !cursor.eat(">") {
                cursor.open_fragment();
                if !cursor.is_name_at(0) && !cursor.is_literal_at(0) {
                    return self.expected_with_help(cursor, what, help);
                }
                arguments.push(self.reference(cursor, what)?);
                if !cursor.sees(">") && !cursor.eat(",") {
                    return self.expected_with_help(cursor, "`,` or `>`", help);
                }
            }
            self.nesting -= 1;
        }
        Ok((Reference::Name(name.text, arguments), name.loc))
    }

    pub(super) fn literal(&mut self, cursor: &mut Cursor, what: &str) -> Parse<(Literal, Loc)> {
        let (text, suffix) = match cursor.peek_literal() {
            Some(syn::Lit::Str(string)) => (string.value(), string.suffix().to_owned()),
            Some(syn::Lit::Char(c)) => (c.value().to_string(), c.suffix().to_owned()),
            Some(other) => {
                let help = match other {
                    syn::Lit::Int(number) => format!("quote a literal: `\"{number}\"`"),
                    // What rustc makes of `E' … E'`.
                    _ if cursor.describe_next().starts_with("`'") => mistakes::PRIME.to_owned(),
                    _ => "a literal is a string or a character".to_owned(),
                };
                return self.expected_with_help(cursor, what, &help);
            }
            None => return self.expected(cursor, what),
        };
        let literal = match suffix.as_str() {
            _ if text.is_empty() => return self.fail(cursor, "a literal cannot be empty\nhelp: write `()` for the empty alternative"),
            "" => Literal { text, case: Case::Exact },
            "i" => Literal { text, case: Case::Ignore },
            _ => return self.fail(cursor, format!("a literal has no suffix `{suffix}`\nhelp: `i` ignores case; put a space before a name")),
        };
        let loc = self.sources.at(cursor.span());
        cursor.skip(1);
        Ok((literal, loc))
    }
}

/// Whether this is `()` or `ε`.
fn is_empty(element: &Element<Reference>) -> bool {
    matches!(&element.kind, ElementKind::Group(group)
        if matches!(&group[..], [only] if only.elements.is_empty() && only.action.is_none() && only.guard.is_none()))
}
