//! The declarations `contextual`, `fragment` and `indent`.

use super::cursor::Cursor;
use super::parser::{Parse, Parser};
use crate::syntax::*;

impl Parser<'_> {
    /// `contextual token NAME = …` or `contextual "[[" ">>"`, after the first word.
    pub(super) fn contextual(&mut self, cursor: &mut Cursor, attributes: Attributes) -> Parse<()> {
        let start = cursor.position() - 1;
        let loc = self.since(cursor, start);
        if cursor.eat_word("token") {
            let declared = self.file.patterns.len();
            self.token(cursor, attributes)?;
            return match self.file.patterns.get_mut(declared) {
                Some(pattern) => {
                    pattern.lexing = Lexing::Contextual;
                    Ok(())
                }
                None => Err(Problem::error(loc, CONTEXTUAL_BESIDE_EXTERN)),
            };
        }
        if cursor.is_name_at(0) {
            let help = "for a named token, write `contextual token NAME = r\"…\";`";
            return self.expected_with_help(cursor, "`token` or a quoted literal", help);
        }
        while cursor.is_literal_at(0) {
            let literal = self.literal(cursor, "a quoted literal")?;
            self.file.contextual_literals.push(literal);
        }
        Ok(())
    }

    /// `fragment NAME = r"…"`, after the first word.
    pub(super) fn pattern_fragment(&mut self, cursor: &mut Cursor) -> Parse<()> {
        let name = self.name(cursor, "the fragment's name")?;
        self.expect(cursor, "=")?;
        let loc = self.sources.at(cursor.span());
        let regex = self.string(cursor, "a pattern such as `r\"[0-9]\"`")?;
        self.file.fragments.push(Fragment { name, regex, loc });
        Ok(())
    }

    /// `indent NEWLINE INDENT DEDENT outside "(" ")"`, after the first word.
    pub(super) fn indent(&mut self, cursor: &mut Cursor) -> Parse<()> {
        let start = cursor.position() - 1;
        let loc = self.since(cursor, start);
        let newline = self.layout_token(cursor)?;
        let indent = self.layout_token(cursor)?;
        let dedent = self.layout_token(cursor)?;
        let mut brackets = Vec::new();
        if cursor.eat_word("outside") {
            while brackets.is_empty() || cursor.is_literal_at(0) {
                let open = self.literal(cursor, "an opening bracket in quotes")?;
                let close = self.literal(cursor, "its closing bracket in quotes")?;
                brackets.push([open, close]);
            }
        }
        match self.file.indent.replace(IndentDecl { loc, newline, indent, dedent, brackets }) {
            Some(_) => Err(Problem::error(loc, "a grammar has only one `indent`")),
            None => Ok(()),
        }
    }

    /// Declares one of the three tokens of `indent`.
    fn layout_token(&mut self, cursor: &mut Cursor) -> Parse<Name> {
        let attributes = self.item_attributes(cursor)?;
        if !cursor.is_name_at(0) || (cursor.sees_word("outside") && cursor.is_literal_at(1)) {
            let help = "name three tokens, as in `indent NEWLINE INDENT DEDENT;`";
            return self.expected_with_help(cursor, "the name of a token", help);
        }
        let name = self.name(cursor, "the name of a token")?;
        self.file.patterns.push(PatternDecl {
            name: Some(name.clone()),
            ty: None,
            lexing: Lexing::Layout,
            regex: String::new(),
            loc: name.loc,
            scanner: None,
            attributes,
        });
        Ok(name)
    }
}
