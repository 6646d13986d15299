//! Rust code inside a grammar: actions, arguments, types and patterns.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use super::{CodeId, Loc, Name, Sources};

/// What the later stages may know of a piece of Rust. The tokens stay in [`Sources`].
#[derive(Clone, Debug)]
pub struct Code {
    pub id: CodeId,
    pub loc: Loc,
    pub text: String,
    /// The names that it may use as variables. Only those bindings are built and kept.
    pub mentions: Vec<Name>,
    pub exits: Exits,
}

/// Whether code can end the parse with an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exits {
    Never,
    /// It has a `?`, a `return`, or a macro call that could hide one.
    Maybe,
}

impl Code {
    /// `tokens` must not be empty.
    pub fn new(tokens: &[TokenTree], sources: &mut Sources) -> Self {
        let loc = sources.between(tokens[0].span(), tokens[tokens.len() - 1].span());
        let stream: TokenStream = tokens.iter().cloned().collect();
        let mut scan = Scan { mentions: Vec::new(), exits: Exits::Never, sources };
        let mut groups = vec![Part {
            delimiter: Delimiter::None,
            syntax: Syntax::Rust,
            tokens: tokens.to_vec(),
        }];
        while let Some(part) = groups.pop() {
            scan.tokens(&part, &mut groups);
        }
        let Scan { mentions, exits, .. } = scan;
        Self { text: stream.to_string(), id: sources.code.push(stream), loc, mentions, exits }
    }

    /// The place of code that is yet to be typed.
    pub fn missing(loc: Loc, sources: &mut Sources) -> Self {
        let id = sources.code.push(TokenStream::new());
        Self { id, loc, text: String::new(), mentions: Vec::new(), exits: Exits::Never }
    }

    pub fn mention(&self, name: &str) -> Option<&Name> {
        self.mentions.iter().find(|mention| mention.text == name)
    }

    /// Whether it sees `span`, or may fail there.
    pub fn needs_span(&self) -> bool {
        self.exits == Exits::Maybe || self.mention("span").is_some()
    }

    /// Whether the code is this name and nothing more.
    pub fn is_just(&self, name: &str) -> bool {
        self.text.trim_start_matches("r#") == name
    }
}

/// What stands in a pair of brackets.
struct Part {
    delimiter: Delimiter,
    syntax: Syntax,
    tokens: Vec<TokenTree>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Syntax {
    Rust,
    /// That of a macro, which may make a variable of any name: `json!({ key: 1 })` does.
    Unknown,
}

struct Scan<'a> {
    mentions: Vec<Name>,
    exits: Exits,
    sources: &'a mut Sources,
}

impl Scan<'_> {
    fn tokens(&mut self, part: &Part, groups: &mut Vec<Part>) {
        let tokens = &part.tokens;
        let punct = |i: usize| match tokens.get(i) {
            Some(TokenTree::Punct(punct)) => Some((punct.as_char(), punct.spacing())),
            _ => None,
        };
        let is = |i: usize, c: char| punct(i).is_some_and(|punct| punct.0 == c);
        for (i, token) in tokens.iter().enumerate() {
            let back = |n: usize| i.wrapping_sub(n);
            match token {
                TokenTree::Group(group) => {
                    let is_unknown_macro = is(back(1), '!')
                        && matches!(tokens.get(back(2)), Some(TokenTree::Ident(name)) if !is_plain_macro(&name.to_string()));
                    groups.push(Part {
                        delimiter: group.delimiter(),
                        syntax: if is_unknown_macro { Syntax::Unknown } else { part.syntax },
                        tokens: group.stream().into_iter().collect(),
                    });
                }
                TokenTree::Punct(_) if is(i, '?') => self.exits = Exits::Maybe,
                TokenTree::Punct(_) => {}
                TokenTree::Ident(ident) => {
                    let name = ident.to_string();
                    let is_macro = punct(i + 1) == Some(('!', Spacing::Alone));
                    if name == "return" || (is_macro && !is_plain_macro(&name)) {
                        self.exits = Exits::Maybe;
                    }
                    let is_member = is(back(1), '.') && !is(back(2), '.');
                    let in_path = (is(back(1), ':') && is(back(2), ':'))
                        || (is(i + 1, ':') && is(i + 2, ':'));
                    let is_field = part.delimiter == Delimiter::Brace
                        && punct(i + 1) == Some((':', Spacing::Alone))
                        && (i == 0 || is(back(1), ','));
                    if part.syntax == Syntax::Unknown
                        || !(is_member || in_path || is_macro || is_field)
                    {
                        self.mention(name.trim_start_matches("r#"), ident.span());
                    }
                }
                TokenTree::Literal(literal) => {
                    self.format_arguments(&literal.to_string(), literal.span());
                }
            }
        }
    }

    /// The `name` and `width` of `"{name:width$}"`.
    fn format_arguments(&mut self, literal: &str, span: Span) {
        let is_break = |c: char| !(c.is_alphanumeric() || c == '_');
        for field in literal.split('{').skip(1) {
            let field = field.split('}').next().unwrap_or("");
            self.mention(field.split(is_break).next().unwrap_or(""), span);
            for piece in field.split('$').rev().skip(1) {
                let name = piece.rsplit(is_break).next().unwrap_or("");
                self.mention(name.trim_start_matches('0'), span);
            }
        }
    }

    fn mention(&mut self, name: &str, span: Span) {
        if !name.is_empty() && self.mentions.iter().all(|mention| mention.text != name) {
            self.mentions.push(Name { text: name.to_owned(), loc: self.sources.at(span) });
        }
    }
}

/// Common macros that hide no `return`.
fn is_plain_macro(name: &str) -> bool {
    matches!(name, "vec" | "format" | "matches" | "println" | "assert" | "unreachable")
}
