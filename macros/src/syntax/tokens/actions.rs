//! The Rust code in an alternative: its action, and the arguments of its calls.

use super::cursor::Cursor;
use super::mistakes;
use super::parser::{Parse, Parser};
use super::resume::sees_declaration;
use crate::syntax::{Code, Host, Problem};

impl Parser<'_> {
    pub(super) fn action(&mut self, cursor: &mut Cursor) -> Parse<Code> {
        let is_missing = cursor.is_done() || cursor.sees(";") || cursor.sees("|");
        match self.written_action(cursor) {
            // An editor completes a word only in a rule that is still there without the word.
            Err(problem) if is_missing && self.sources.host == Host::Editor => {
                let missing = Code::missing(problem.loc, self.sources);
                self.report.add(problem);
                Ok(missing)
            }
            result => result,
        }
    }

    fn written_action(&mut self, cursor: &mut Cursor) -> Parse<Code> {
        let bar = usize::from(cursor.sees_word("move"));
        if cursor.sees_at(bar, "|") && !cursor.sees_at(bar, "||") {
            cursor.skip(bar);
            return self.expected_with_help(cursor, "an action", mistakes::BAR_IN_ACTION);
        }
        if cursor.sees_word("let") {
            let help = "put statements in braces: `=> { let x = …; x }`";
            let error = self.expected_with_help(cursor, "an expression", help);
            // The statements that follow are no rules.
            let mut end = cursor.position();
            while !(cursor.is_done() || cursor.sees("->") || sees_declaration(cursor)) {
                if cursor.eat(";") { end = cursor.position() } else { cursor.skip(1) }
            }
            cursor.seek(if cursor.is_done() { cursor.position() } else { end });
            return error;
        }
        let action = self.code(cursor, "an action", |cursor| {
            let is_bar = cursor.sees("|") && !cursor.sees("||") && !cursor.follows('|');
            is_bar
                || cursor.sees(";")
                || cursor.sees("=>")
                || (cursor.sees(",")
                    && (cursor.is_last() || cursor.is_literal_at(1) && cursor.sees_at(2, "=>")))
                || (cursor.sees("->") && !cursor.follows_function_type())
                || sees_declaration(cursor)
        })?;
        if let Some([first, last]) = mistakes::placeholder(self.sources.code[action.id].clone()) {
            let message = format!(
                "an action has no `{first}{last}`\n\
                 help: name the values, as in `a:Term \"+\" b:Term => a + b`"
            );
            return Err(Problem::error(self.sources.between(first.span(), last.span()), message));
        }
        let help = match cursor.operator().as_str() {
            "=>" => "an alternative has one action, so put `|` before the next alternative",
            "," => "alternatives have `|` between them, and no commas",
            "->" => "put a closure with a return type in braces",
            _ => return Ok(action),
        };
        self.expected_with_help(cursor, "`|` or `;`", help)
    }

    pub(super) fn arguments(&mut self, mut list: Cursor) -> Parse<Vec<Code>> {
        let mut arguments = Vec::new();
        while !list.is_done() {
            // The comma of `f::<A, B>()` separates no arguments.
            let start = list.position();
            let mut angles = 0usize;
            arguments.push(self.code(&mut list, "an argument", |c| {
                if c.sees("<")
                    && (angles > 0 || c.follows_path_separator() || c.position() == start)
                {
                    angles += 1;
                } else if c.sees(">") && !c.follows('-') {
                    angles = angles.saturating_sub(1);
                }
                angles == 0 && c.sees(",")
            })?);
            list.eat(",");
        }
        Ok(arguments)
    }
}
