//! The syntax tree of a grammar, with its names not yet resolved.

mod parameters;

pub use parameters::Undo;

use super::text::Dialect;
use super::{Code, Loc, Name};

#[derive(Debug, Default)]
pub struct File {
    pub options: Options,
    /// Tokens and trivia, in the order that breaks ties.
    pub patterns: Vec<PatternDecl>,
    pub extern_tokens: Vec<ExternDecl>,
    pub softs: Vec<SoftDecl>,
    pub derived_tokens: Vec<DerivedDecl>,
    pub contextual_literals: Vec<(Literal, Loc)>,
    pub fragments: Vec<Fragment>,
    pub indent: Option<IndentDecl>,
    pub rules: Vec<Rule<Reference>>,
    /// They are gathered only for an editor.
    pub symbol_names: SymbolNames,
    /// If so, some declarations may be missing.
    pub has_errors: bool,
}

/// The names of rules and tokens, wherever the token notation has one.
#[derive(Debug, Default)]
pub struct SymbolNames {
    /// Rules with one name add up, so a name may be here several times.
    pub definitions: Vec<Name>,
    pub mentions: Vec<Name>,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub rewrite: Option<Loc>,
    pub max_depth: MaxDepth,
    pub max_chain: Option<usize>,
    /// `#![ast]`: views also if every entry point has a type.
    pub views: Option<Loc>,
    /// `#![reports(errors)]`: the name through which actions report errors.
    pub reports: Option<Name>,
    pub backend: Backend,
    pub recovery: Recovery,
    pub dialect: Option<Dialect>,
    pub crate_path: Option<Code>,
    pub context: Option<Param>,
    /// The token type of `extern Tok;`.
    pub lexer: Option<Code>,
    pub skip_none: Option<Loc>,
    /// As [`Attributes::lints`], for the whole grammar.
    pub lints: Vec<Code>,
    /// The `//!` comments.
    pub docs: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MaxDepth {
    Levels(usize),
    Unlimited,
}

impl Default for MaxDepth {
    /// Room for 1,000 brackets that count twice, yet derived `Drop` and `Debug` fit a 2 MB stack.
    fn default() -> Self {
        Self::Levels(2048)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    #[default]
    Table,
    RecursiveDescent,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Recovery {
    #[default]
    Repair,
    Panic,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub text: String,
    pub case: Case,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    Exact,
    Ignore,
}

/// `token NAME = r"…"`, or `skip r"…"` if it has no name.
#[derive(Debug)]
pub struct PatternDecl {
    pub name: Option<Name>,
    /// The `i64` of `token NUM: i64 = r"…"`.
    pub ty: Option<Code>,
    pub lexing: Lexing,
    pub regex: String,
    pub loc: Loc,
    pub scanner: Option<Code>,
    pub attributes: Attributes,
}

/// How the lexer finds a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexing {
    Ordinary,
    /// Only where it can stand.
    Contextual,
    /// Where `indent` puts it. It has no pattern.
    Layout,
}

pub const CONTEXTUAL_BESIDE_EXTERN: &str = "an `extern` token cannot be `contextual`: your lexer \
    cuts the text without knowing what is expected\n\
    help: for a keyword that is also a name, write `soft \"word\" as NAME;`";

/// `fragment NAME = r"…"`: a part of other patterns.
#[derive(Clone, Debug)]
pub struct Fragment {
    pub name: Name,
    pub regex: String,
    pub loc: Loc,
}

/// `indent NEWLINE INDENT DEDENT outside "(" ")"`. The three tokens are among the patterns too.
#[derive(Debug)]
pub struct IndentDecl {
    pub loc: Loc,
    pub newline: Name,
    pub indent: Name,
    pub dedent: Name,
    /// Each opening bracket, with its closing one.
    pub brackets: Vec<[(Literal, Loc); 2]>,
}

/// `token NAME: Type = Pattern => value`, for the user's own lexer.
#[derive(Debug)]
pub struct ExternDecl {
    pub terminal: Reference,
    pub loc: Loc,
    pub mapping: Mapping,
    pub attributes: Attributes,
}

/// `token TYPE from NAME if condition`.
#[derive(Debug)]
pub struct DerivedDecl {
    pub name: Name,
    pub base: Name,
    pub condition: Code,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub struct Mapping {
    pub pattern: Code,
    pub value: Option<TokenValue>,
}

#[derive(Clone, Debug)]
pub struct TokenValue {
    pub ty: Code,
    pub action: Code,
}

#[derive(Debug)]
pub struct SoftDecl {
    pub keywords: Vec<(Literal, Loc)>,
    pub token: Name,
}

#[derive(Clone, Debug)]
pub struct Param {
    pub name: Name,
    pub ty: Code,
}

#[derive(Clone, Debug, Default)]
pub struct Attributes {
    pub docs: Vec<String>,
    pub label: Option<String>,
    pub greedy: Option<Loc>,
    pub rewrite: Option<Loc>,
    pub precedence: Option<Precedence>,
    pub fallback: Option<Code>,
    pub prefix: Option<Loc>,
    /// `#[skip(none)]`.
    pub skip_none: Option<Loc>,
    /// What stands in the brackets of each `#[allow(…)]` or its kin, less our own lints.
    pub lints: Vec<Code>,
}

#[derive(Clone, Debug)]
pub struct Precedence {
    pub loc: Loc,
    /// Loosest first.
    pub levels: Vec<Level>,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub fixity: Fixity,
    pub operators: Vec<(Reference, Loc)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    NonAssoc,
    Prefix,
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Tokens,
    Text(Dialect),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Private,
    Public,
}

/// `S` is what names a symbol: a [`Reference`] here, and an id once it is resolved.
#[derive(Clone, Debug)]
pub struct Rule<S> {
    pub name: Name,
    pub visibility: Visibility,
    pub notation: Notation,
    pub attributes: Attributes,
    /// The `X` of `Parens<X>`.
    pub generics: Vec<Name>,
    pub params: Vec<Param>,
    pub ty: Option<Code>,
    pub alternatives: Vec<Alternative<S>>,
}

#[derive(Clone, Debug)]
pub struct Alternative<S> {
    /// From `#[name(…)]`.
    pub name: Option<Name>,
    pub guard: Option<Guard<S>>,
    pub elements: Vec<Element<S>>,
    pub action: Option<Code>,
    /// Without the action.
    pub loc: Loc,
}

/// `&(NAME "=")` or `&(Params "=>")`.
#[derive(Clone, Debug)]
pub struct Guard<S> {
    /// What stands in the brackets. It has no bindings, arguments or actions.
    pub pattern: Vec<Alternative<S>>,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub struct Element<S> {
    pub value: Option<Name>,
    pub span: Option<Name>,
    pub greedy: Option<Loc>,
    pub kind: ElementKind<S>,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub enum ElementKind<S> {
    Symbol(S, Vec<Code>),
    Group(Vec<Alternative<S>>),
    Optional(Box<Element<S>>),
    Repeat(Box<Repeat<S>>),
}

#[derive(Clone, Debug)]
pub struct Repeat<S> {
    pub item: Element<S>,
    pub min: usize,
    pub max: Option<usize>,
    pub separator: Option<(Element<S>, Trailing)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trailing {
    Forbidden,
    Allowed,
}

#[derive(Clone, Debug)]
pub enum Reference {
    Literal(Literal),
    /// A name, with the arguments of `Parens<Expr>`.
    Name(String, Vec<(Reference, Loc)>),
}

impl<S> Rule<S> {
    /// A private rule with nothing but its name.
    pub fn empty(name: Name, notation: Notation) -> Self {
        Self {
            name,
            visibility: Visibility::Private,
            notation,
            attributes: Attributes::default(),
            generics: Vec::new(),
            params: Vec::new(),
            ty: None,
            alternatives: Vec::new(),
        }
    }
}

impl<S> Alternative<S> {
    pub fn plain(elements: Vec<Element<S>>, loc: Loc) -> Self {
        Self { name: None, guard: None, elements, action: None, loc }
    }

    /// Visits every element, those of guards too, in no set order.
    pub fn walk_with_guards<'a>(&'a self, visit: &mut impl FnMut(&'a Element<S>)) {
        let mut pending = vec![self];
        while let Some(top) = pending.pop() {
            pending.extend(top.guard.iter().flat_map(|guard| &guard.pattern));
            top.walk(&mut |element| {
                if let ElementKind::Group(list) = &element.kind {
                    let guards = list.iter().flat_map(|inner| &inner.guard);
                    pending.extend(guards.flat_map(|guard| &guard.pattern));
                }
                visit(element);
            });
        }
    }

    /// Visits every element outside guards, outer ones first, in source order.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Element<S>)) {
        for element in &self.elements {
            element.walk(visit);
        }
    }
}

impl<S> Element<S> {
    pub fn plain(kind: ElementKind<S>, loc: Loc) -> Self {
        Self { value: None, span: None, greedy: None, kind, loc }
    }

    /// The arguments in these elements at any depth, and then the actions of their groups.
    pub fn code_in(elements: &[Self]) -> Vec<&Code> {
        let (mut arguments, mut actions) = (Vec::new(), Vec::new());
        for element in elements {
            element.walk(&mut |element| match &element.kind {
                ElementKind::Symbol(_, list) => arguments.extend(list),
                ElementKind::Group(group) => actions.extend(group.iter().flat_map(|a| &a.action)),
                ElementKind::Optional(_) | ElementKind::Repeat(_) => {}
            });
        }
        arguments.append(&mut actions);
        arguments
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            ElementKind::Symbol(..) => {}
            ElementKind::Group(alternatives) => {
                for alternative in alternatives {
                    alternative.walk(visit);
                }
            }
            ElementKind::Optional(item) => item.walk(visit),
            ElementKind::Repeat(repeat) => {
                repeat.item.walk(visit);
                if let Some((separator, _)) = &repeat.separator {
                    separator.walk(visit);
                }
            }
        }
    }
}

impl std::fmt::Display for Literal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}{}", self.text, if self.case == Case::Ignore { "i" } else { "" })
    }
}
