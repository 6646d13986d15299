//! The grammar as the user wrote it, with every name resolved.

use crate::base::{BitSet, Id, IdVec, id};
use crate::syntax::{self, Code, Fragment, Lexing, Literal, Loc, Mapping, Options};

id! {
    /// Terminals are numbered by first use. The end of input is last.
    TerminalId
}
id!(RuleId);
id! {
    /// An alternative at the top of a rule. They are numbered through all the rules, in order.
    AltId
}

pub type Terminals = BitSet<TerminalId>;
pub type Rule = syntax::Rule<Symbol>;
pub type Alternative = syntax::Alternative<Symbol>;
pub type Element = syntax::Element<Symbol>;
pub type ElementKind = syntax::ElementKind<Symbol>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(TerminalId),
    Rule(RuleId),
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub options: Options,
    pub terminals: IdVec<TerminalId, Terminal>,
    /// Tokens and trivia, in the order that breaks ties.
    pub patterns: Vec<Pattern>,
    pub fragments: Vec<Fragment>,
    pub layout: Option<Layout>,
    /// Rules of one name are merged. `Parens<X>` is here once for each use, as `Parens<Expr>`.
    pub rules: IdVec<RuleId, Rule>,
    /// The levels of each rule with `#[precedence]`.
    pub precedences: Vec<(RuleId, Vec<Level>)>,
    /// The start rule, then the `pub` rules.
    pub entries: Vec<RuleId>,
    pub changed_parameters: Vec<ChangedParameter>,
}

#[derive(Clone, Debug)]
pub struct Terminal {
    pub kind: TerminalKind,
    /// Its declaration, or else its first use. The end of input has none.
    pub loc: Option<Loc>,
    pub label: Option<String>,
    pub docs: Vec<String>,
    pub lexing: Lexing,
    /// The type that a pattern's text is converted to, through `FromStr`.
    pub ty: Option<Code>,
    /// How to recognise it among the tokens of an `extern` lexer.
    pub mapping: Option<Mapping>,
    /// The token that this keyword counts as, where it cannot stand itself.
    pub soft_as: Option<TerminalId>,
    pub origin: Option<TokenOrigin>,
}

/// What makes a token of another terminal count as this one.
#[derive(Clone, Debug)]
pub struct TokenOrigin {
    pub base: TerminalId,
    pub condition: Code,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TerminalKind {
    Literal(Literal),
    Token(String),
    End,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    /// Trivia has none.
    pub terminal: Option<TerminalId>,
    pub regex: String,
    pub loc: Loc,
    pub scanner: Option<Code>,
}

/// What `indent` declares.
#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: TerminalId,
    pub indent: TerminalId,
    pub dedent: TerminalId,
    /// Each opening bracket, with its closing one. Between them line ends do not count.
    pub brackets: Vec<[TerminalId; 2]>,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub fixity: syntax::Fixity,
    pub operators: Vec<(Symbol, Loc)>,
}

/// An alternative whose code may change a parameter of its rule.
#[derive(Clone, Debug)]
pub struct ChangedParameter {
    pub rule: RuleId,
    /// Among the rule's parameters.
    pub index: usize,
    pub alternative: Loc,
    /// The first such code.
    pub by: Loc,
    pub undo: Option<syntax::Undo>,
}

impl Grammar {
    pub fn end(&self) -> TerminalId {
        TerminalId::new(self.terminals.len() - 1)
    }

    /// In the order of their ids.
    pub fn alternatives(&self) -> impl Iterator<Item = (AltId, RuleId, &Alternative)> {
        let all =
            self.rules.entries().flat_map(|(id, r)| r.alternatives.iter().map(move |a| (id, a)));
        all.enumerate().map(|(i, (rule, alternative))| (AltId::new(i), rule, alternative))
    }

    pub fn has_views(&self) -> bool {
        self.options.views.is_some()
            || self.entries.iter().any(|&rule| self.rules[rule].ty.is_none())
    }

    pub fn has_fallbacks(&self) -> bool {
        self.rules.iter().any(|rule| rule.attributes.fallback.is_some())
    }

    /// Whether some token depends on the context, so that even `recover` must run the actions.
    pub fn has_derived_tokens(&self) -> bool {
        self.terminals.iter().any(|terminal| terminal.origin.is_some())
    }

    /// Whether actions can run on input that has errors.
    pub fn recovers_values(&self) -> bool {
        self.has_fallbacks() || self.has_derived_tokens()
    }

    /// The terminal that the lexer finds in place of this one.
    pub fn lexed_as(&self, terminal: TerminalId) -> TerminalId {
        self.terminals[terminal].origin.as_ref().map_or(terminal, |origin| origin.base)
    }

    pub fn is_literal(&self, terminal: TerminalId) -> bool {
        matches!(self.terminals[terminal].kind, TerminalKind::Literal(_))
    }

    /// Whether the element is a literal with no group, option or repetition around it.
    pub fn is_bare_literal(&self, element: &Element) -> bool {
        matches!(element.kind, ElementKind::Symbol(Symbol::Terminal(t), _) if self.is_literal(t))
    }

    /// The terminal, and the soft keywords that count as it.
    pub fn matching(&self, terminal: TerminalId) -> Terminals {
        let matches =
            |(id, t): (_, &Terminal)| (id == terminal || t.soft_as == Some(terminal)).then_some(id);
        self.terminals.entries().filter_map(matches).collect()
    }
}

impl Terminal {
    pub fn new(kind: TerminalKind, loc: Option<Loc>) -> Self {
        Self {
            kind,
            loc,
            label: None,
            docs: Vec::new(),
            lexing: Lexing::Ordinary,
            ty: None,
            mapping: None,
            soft_as: None,
            origin: None,
        }
    }

    /// The type of its value, unless that is its text.
    pub fn value_type(&self) -> Option<&Code> {
        match &self.mapping {
            Some(mapping) => mapping.value.as_ref().map(|value| &value.ty),
            None => self.ty.as_ref(),
        }
    }
}

impl std::fmt::Display for Terminal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.kind {
            TerminalKind::Literal(literal) => literal.fmt(f),
            TerminalKind::Token(name) => f.write_str(name),
            TerminalKind::End => f.write_str("end of input"),
        }
    }
}
