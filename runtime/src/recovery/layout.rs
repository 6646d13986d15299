//! Finds where the indentation says that a closer was lost.
//!
//! The *debt* of a stack is the length of the shortest text that would finish it. A token that adds
//! to the debt opens a *construct*, which is closed when the debt is back where it was. That needs
//! no list of brackets, and holds however the rules were written or rewritten.
//!
//! ```text
//! while a do        owes `end`       opens a construct at column 0
//!   if b then       owes `end end`   opens one at column 2
//!     f()                            a line of its body
//!   g()                              the same loop takes it, but at column 2: a suspect
//! end               owes `end`
//! ```
//!
//! The parse fails only at the end of input. A *suspect* is only a guess, which the search tries.

use alloc::vec::Vec;

use super::lines::Indent;
use super::literals::{are_a_pair, is_closing_bracket, is_keyword, is_opening_bracket, literal};
use crate::lexer::Lexeme;
use crate::machine::{Fork, Simulator, Window};
use crate::tables::{Symbol, Tables};

/// The most tokens that a suspect can lack.
const MAX_LOST: usize = 4;
/// What one symbol may add to the debt. The shortest text of a rule can be exponentially long.
const MAX_SYMBOL_DEBT: u32 = 64;

/// A line before which some tokens seem to be lost.
pub(super) struct Suspect {
    /// The index of the line's first token.
    pub(super) at: usize,
    pub(super) evidence: Evidence,
    /// What would close the constructs that the line is not indented under.
    pub(super) lost: Vec<u16>,
    pub(super) closer: Closer,
}

/// The best is first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Evidence {
    /// The construct has a body, and the line leaves it.
    Dedent,
    /// But the body went on later, or a closer came at the right column. It may be a label.
    Realigned,
    /// The construct has no body yet. It may be one whose body is not indented.
    EmptyBody,
}

/// The token that the innermost construct owes next.
#[derive(Clone, Copy)]
pub(super) struct Closer {
    pub(super) kind: u16,
    /// The bracket or keyword that it pairs with. A `;` has none.
    pub(super) opener: Option<Lexeme>,
    /// Its indentation, if it would stand on a line of its own.
    pub(super) own_line: Option<Indent>,
}

struct Construct {
    /// The debt without it.
    floor: usize,
    /// The debt with what it still owes.
    ceiling: usize,
    start: usize,
    indent: Indent,
    bracket: Option<Lexeme>,
    keyword: Option<Lexeme>,
    body: Body,
}

/// What has stood in a construct since it last took a token that it owed.
#[derive(Default)]
struct Body {
    /// The lowest place on the stack whose symbol took a token. An `else` is taken from lower down.
    depth: Option<usize>,
    /// The indentation of its first line.
    width: Option<usize>,
    /// Whether a line has left it. The lines after that one are no news.
    is_left: bool,
    /// The index of the suspect that this made.
    suspect: Option<usize>,
}

/// Follows a fork from token to token. The open constructs are kept from one error to the next.
pub(super) struct Layout<'input> {
    tables: &'static Tables,
    input: &'input str,
    /// The fork's symbols, each with the debt of those up to it.
    stack: Vec<(Symbol, usize)>,
    open: Vec<Construct>,
    /// The indentation of this line, or of the earlier one that it continues.
    indent: Indent,
    /// The index of the first token on this line.
    line_first: usize,
    previous_end: usize,
    /// Whether any body has been indented.
    is_indented: bool,
    suspects: Vec<Suspect>,
}

impl<'input> Layout<'input> {
    pub(super) fn new(tables: &'static Tables, input: &'input str) -> Self {
        Self {
            tables,
            input,
            stack: Vec::new(),
            open: Vec::new(),
            indent: Indent::around(input, 0),
            line_first: 0,
            previous_end: 0,
            is_indented: false,
            suspects: Vec::new(),
        }
    }

    /// Drops what it knows, because the machine has gone on without it.
    pub(super) fn forget(&mut self) {
        self.open.clear();
    }

    /// Goes to where the machine is.
    pub(super) fn start(&mut self, simulator: &Simulator, window: &mut Window) {
        self.copy_stack(simulator, &simulator.fork(), 0);
        self.previous_end = window.previous_end();
        self.indent = Indent::around(self.input, self.previous_end);
        let debt = self.debt();
        self.open.retain(|open| open.start < self.previous_end && open.floor < debt);
        for construct in &mut self.open {
            construct.body.is_left = false;
            construct.body.suspect = None;
        }
    }

    /// Notes that the fork has taken a token, by the symbol that was at `depth` on its stack.
    pub(super) fn follow(
        &mut self,
        index: usize,
        window: &mut Window,
        depth: usize,
        simulator: &Simulator,
        fork: &Fork,
    ) {
        let token = window.get(index);
        self.meet(index, token, Some(depth));
        if literal(self.tables, token.kind) == Some(",") {
            self.meet_comma(index, token, window.get(index + 1));
        }
        let before = self.debt();
        let taker = self.stack[depth].0;
        self.copy_stack(simulator, fork, depth);
        let after = self.debt();
        // A loop that puts itself back on the stack still owes what it did.
        let is_loop = self.stack.get(depth).is_some_and(|entry| entry.0 == taker);
        let kept = self.debt_below(depth + usize::from(is_loop));

        let text = literal(self.tables, token.kind);
        if text == Some(":") && self.input[token.end..].starts_with(['\r', '\n']) {
            self.excuse_label();
        }
        let mut bracket = text.is_some_and(is_opening_bracket).then_some(token);
        let mut keyword = text.is_some_and(is_keyword).then_some(token);
        if kept < before
            && let Some(paid) = self.innermost(before)
        {
            // In `function f(`, the `(` goes on with what `function` began.
            bracket = bracket.or(paid.bracket);
            keyword =
                if after < before { paid.keyword.or(keyword) } else { keyword.or(paid.keyword) };
            if after < before && text.is_some() && paid.indent.width < self.indent.width {
                self.indent = paid.indent;
            }
            self.pay(kept, bracket);
        }
        if after > kept {
            self.open.push(Construct {
                floor: kept,
                ceiling: after,
                start: token.start,
                indent: self.indent,
                bracket,
                keyword,
                body: Body::default(),
            });
        }
    }

    /// Ends at the token that the fork cannot take. Gives the suspects, in the order of the text.
    pub(super) fn finish(&mut self, index: usize, token: Lexeme) -> Vec<Suspect> {
        self.meet(index, token, None);
        let is_left = self.open.last().is_some_and(|open| open.body.is_left);
        let blames_realigned = is_left && token.kind == self.tables.end();
        let mut suspects = core::mem::take(&mut self.suspects);
        suspects.retain(|suspect| match suspect.evidence {
            Evidence::Dedent => true,
            Evidence::Realigned => blames_realigned,
            Evidence::EmptyBody => self.is_indented,
        });
        suspects
    }

    /// What the innermost construct owes next, if that is a literal and no mere choice of a value.
    pub(super) fn closer(&self) -> Option<Closer> {
        let construct = self.innermost(self.debt())?;
        let kind = *self.owed(1).first()?;
        let text = literal(self.tables, kind)?;
        let opener = if is_closing_bracket(text) {
            let pairs = |opener| are_a_pair(opener, text);
            construct.bracket.filter(|token| literal(self.tables, token.kind).is_some_and(pairs))
        } else {
            let symbol = self.stack[self.debtor(self.debt())?].0;
            let is_value =
                |kind| literal(self.tables, kind).is_none() && self.tables.starts(symbol, kind);
            if (0..self.tables.end()).any(is_value) {
                return None;
            }
            construct.keyword.filter(|_| is_keyword(text))
        };
        let has_own_line = opener.is_some() && construct.body.width.is_some();
        Some(Closer { kind, opener, own_line: has_own_line.then_some(construct.indent) })
    }

    /// Compares a token's place with that of the innermost construct, before it is taken.
    fn meet(&mut self, index: usize, token: Lexeme, depth: Option<usize>) {
        // Some grammars have tokens for line ends or for indentation. Those start no line.
        if self.input[token.start..token.end].trim_start().is_empty() {
            return;
        }
        let line = Indent::before_token(self.input, self.previous_end, token.start);
        self.previous_end = token.end;
        if let Some(line) = line {
            self.indent = line;
            self.line_first = index;
        }
        let debt = self.debt();
        let is_owed = depth.is_some_and(|depth| self.debt_below(depth) < debt);
        let Some(construct) = self.open.last_mut().filter(|open| debt <= open.ceiling) else {
            return;
        };
        let body = &mut construct.body;
        match line {
            Some(line) if line.width <= construct.indent.width => {
                let is_sibling = depth.zip(body.depth).is_none_or(|(own, others)| own >= others);
                let is_outside = line.width < construct.indent.width || is_sibling && !is_owed;
                if is_outside && !body.is_left && self.suspect(index, line) {
                    self.leave_body();
                }
                return;
            }
            Some(line) => {
                self.is_indented = true;
                if *body.width.get_or_insert(line.width) == line.width {
                    body.is_left = false;
                    if let Some(suspect) = body.suspect.take() {
                        self.suspects[suspect].evidence = Evidence::Realigned;
                    }
                }
            }
            None => {}
        }
        body.depth = body.depth.into_iter().chain(depth).min();
    }

    /// If the line after a comma is outside the construct, the comma may be too, as in `{1, 2},`.
    fn meet_comma(&mut self, index: usize, comma: Lexeme, next: Lexeme) {
        let Some(line) = Indent::before_token(self.input, comma.end, next.start) else { return };
        let Some(construct) = self.innermost(self.debt()) else { return };
        if !self.is_indented || construct.body.is_left || line.width > construct.indent.width {
            return;
        }
        let has_lines = construct.body.width.is_some();
        let is_trailing = self.closer().is_some_and(|closer| closer.kind == next.kind)
            && (has_lines || line.width == construct.indent.width);
        // After a body of several lines, the next line may yet be the better suspect.
        if !is_trailing && self.suspect(index, line) && !has_lines {
            self.leave_body();
        }
    }

    /// Adds a suspect, if a closer is owed.
    fn suspect(&mut self, at: usize, line: Indent) -> bool {
        let Some(closer) = self.closer() else { return false };
        let innermost = self.open.iter().rev().take(MAX_LOST);
        let Some(outermost) = innermost.take_while(|open| open.indent.width >= line.width).last()
        else {
            return false;
        };
        let lost = self.owed(MAX_LOST.min(self.debt() - outermost.floor));
        let has_body = self.open.last().is_some_and(|open| open.body.depth.is_some());
        let evidence = if has_body { Evidence::Dedent } else { Evidence::EmptyBody };
        self.suspects.push(Suspect { at, evidence, lost, closer });
        true
    }

    /// Notes that the last suspect has left the body of the innermost construct.
    fn leave_body(&mut self) {
        if let Some(Construct { body, .. }) = self.open.last_mut() {
            body.is_left = true;
            body.suspect = Some(self.suspects.len() - 1);
        }
    }

    /// A label such as `default:` stands to the left of the body that it is in.
    fn excuse_label(&mut self) {
        for construct in self.open.iter_mut().rev().take(MAX_LOST) {
            let is_on_this_line = |index: &mut usize| self.suspects[*index].at == self.line_first;
            if let Some(index) = construct.body.suspect.take_if(is_on_this_line) {
                self.suspects[index].evidence = Evidence::Realigned;
                construct.body.is_left = false;
            }
        }
    }

    /// The innermost construct has taken a token that it owed, and `debt` is left.
    fn pay(&mut self, debt: usize, bracket: Option<Lexeme>) {
        let Some(paid) = self.open.last_mut() else { return };
        let body = core::mem::take(&mut paid.body);
        let is_aligned = self.indent.width >= paid.indent.width;
        paid.ceiling = debt;
        paid.bracket = bracket;
        while self.open.last().is_some_and(|open| open.floor >= debt) {
            self.open.pop();
        }
        if is_aligned {
            if let Some(suspect) = body.suspect {
                self.suspects[suspect].evidence = Evidence::Realigned;
            }
        } else if let Some(outer) = self.open.last_mut() {
            // The closer was meant for that one, which will now seem to lack it.
            outer.body.is_left |= body.is_left;
        }
    }

    /// The construct that owes the last of this debt, unless it was opened out of sight.
    fn innermost(&self, debt: usize) -> Option<&Construct> {
        self.open.last().filter(|open| open.floor < debt && debt <= open.ceiling)
    }

    /// The start of the shortest text that would finish the stack.
    fn owed(&self, count: usize) -> Vec<u16> {
        let mut kinds = Vec::new();
        let mut pending = Vec::new();
        let mut debt = self.debt();
        while kinds.len() < count {
            match pending.pop() {
                Some(Symbol::Terminal(kind)) => kinds.push(kind),
                Some(Symbol::Nonterminal(id)) => {
                    let data = self.tables.nonterminal(id);
                    match data.min_length {
                        0 => {}
                        u32::MAX => break,
                        _ => data.productions[data.shortest as usize].push_onto(&mut pending),
                    }
                }
                None => {
                    let Some(depth) = self.debtor(debt) else { break };
                    pending.push(self.stack[depth].0);
                    debt = self.debt_below(depth);
                }
            }
        }
        kinds
    }

    /// The place of the symbol that owes the last of this debt.
    fn debtor(&self, debt: usize) -> Option<usize> {
        (debt > 0).then(|| self.stack.partition_point(|entry| entry.1 < debt))
    }

    fn debt(&self) -> usize {
        self.debt_below(self.stack.len())
    }

    fn debt_below(&self, depth: usize) -> usize {
        self.stack[..depth].last().map_or(0, |entry| entry.1)
    }

    /// The symbols below `depth` have not changed.
    fn copy_stack(&mut self, simulator: &Simulator, fork: &Fork, depth: usize) {
        self.stack.truncate(depth);
        let mut debt = self.debt();
        for index in depth..fork.height() {
            let symbol = simulator.symbol(fork, index);
            debt += match symbol {
                Symbol::Terminal(_) => 1,
                Symbol::Nonterminal(id) => {
                    self.tables.nonterminal(id).min_length.min(MAX_SYMBOL_DEBT) as usize
                }
            };
            self.stack.push((symbol, debt));
        }
    }
}
