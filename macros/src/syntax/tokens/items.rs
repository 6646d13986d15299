//! Rules and declarations.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::Cursor;
use super::mistakes;
use super::parser::{Parse, Parser};
use super::uses::sees_use;
use crate::syntax::sources::Text;
use crate::syntax::text_items::{TextItem, include};
use crate::syntax::*;

impl Parser<'_> {
    /// Reads an item or reports it, and confines its `#[allow(…)]` to it.
    pub(super) fn next_item(&mut self, cursor: &mut Cursor) {
        self.nesting = 0;
        let start = cursor.position();
        let is_grammar_attribute = cursor.sees("#") && cursor.sees_at(1, "!");
        let first_setting = self.report.settings.len();
        let extent = Extent::start(self.sources);
        if let Err(problem) = self.item(cursor) {
            let problem = self.resume(cursor, start, problem);
            self.report.add(problem);
        }
        for setting in &mut self.report.settings[first_setting..] {
            if !is_grammar_attribute && matches!(setting.scope, LintScope::Grammar) {
                setting.scope = LintScope::Item(extent.until_now(self.sources));
            }
        }
    }

    fn item(&mut self, cursor: &mut Cursor) -> Parse<()> {
        if cursor.eat(";") {
            return Ok(());
        }
        if cursor.sees("#") && cursor.sees_at(1, "!") {
            cursor.skip(2);
            return self.grammar_attribute(cursor);
        }
        let attributes = self.item_attributes(cursor)?;
        if cursor.sees_fragment_with("pub") {
            cursor.open_fragment();
        }
        if cursor.sees_word("pub")
            && cursor.is_name_at(2)
            && let Some(TokenTree::Group(_)) = cursor.peek(1)
        {
            let start = cursor.position();
            cursor.skip(2);
            let message = "a rule is `pub` or private\nhelp: to hide the parser, put the macro in a private module";
            let loc = self.since(cursor, start);
            self.report.error(loc, message);
            return self.rule(cursor, attributes, Visibility::Public);
        }
        // No word is reserved: a keyword is one only where a rule's head could not go on.
        let has_operand = cursor.is_name_at(1) || cursor.is_literal_at(1);
        let visibility = if has_operand && cursor.eat_word("pub") {
            Visibility::Public
        } else {
            Visibility::Private
        };
        if cursor.is_literal_at(0) || (cursor.sees_word("include") && cursor.is_literal_at(1)) {
            return self.text_item(cursor, attributes, visibility);
        }
        let is_keyword = visibility == Visibility::Private
            && (has_operand || cursor.sees_at(1, "::") || cursor.sees_at(1, "&"));
        let rule_attribute = attributes
            .greedy
            .or(attributes.rewrite)
            .or(attributes.skip_none)
            .or(attributes.prefix)
            .or(attributes.fallback.as_ref().map(|code| code.loc))
            .or(attributes.precedence.as_ref().map(|p| p.loc));
        if is_keyword && cursor.eat_word("token") {
            self.token(cursor, attributes)?;
        } else if is_keyword && cursor.eat_word("skip") {
            self.skip(cursor, attributes)?;
        } else if is_keyword && cursor.eat_word("contextual") {
            self.contextual(cursor, attributes)?;
        } else if is_keyword && cursor.eat_word("fragment") {
            self.pattern_fragment(cursor)?;
        } else if (is_keyword || cursor.sees_at(1, "#")) && cursor.eat_word("indent") {
            self.indent(cursor)?;
        } else if is_keyword && cursor.eat_word("soft") {
            self.soft(cursor)?;
        } else if is_keyword && cursor.eat_word("extern") {
            let ty = self.ty(cursor)?;
            if let Some(first) = self.file.options.lexer.replace(ty) {
                return Err(Problem::error(
                    first.loc,
                    "a grammar has only one `extern` token type",
                ));
            }
        } else if is_keyword && cursor.eat_word("context") {
            let context = self.param(cursor)?;
            if let Some(first) = self.file.options.context.replace(context) {
                let message = "a grammar has only one `context`\nhelp: put all that actions need in one struct";
                return Err(Problem::error(first.name.loc, message));
            }
        } else if visibility == Visibility::Private && sees_use(cursor) {
            self.use_item(cursor)?;
        } else if let Some(help) = mistakes::item(cursor) {
            return self.expected_with_help(cursor, "a rule or a declaration", help);
        } else {
            return self.rule(cursor, attributes, visibility);
        }
        match rule_attribute {
            Some(loc) => Err(Problem::error(loc, "this attribute applies only to a rule")),
            None => self.terminator(cursor),
        }
    }

    fn terminator(&mut self, cursor: &mut Cursor) -> Parse<()> {
        if cursor.is_done() { Ok(()) } else { self.expect(cursor, ";") }
    }

    fn text_item(
        &mut self,
        cursor: &mut Cursor,
        attributes: Attributes,
        visibility: Visibility,
    ) -> Parse<()> {
        let is_file = cursor.eat_word("include");
        let literal = cursor.span();
        let contents = self.string(cursor, "a rule, or a string that holds rules")?;
        let text = if is_file {
            include(&contents, literal)
                .map_err(|message| Problem::error(self.sources.at(literal), message))?
        } else {
            Text::new(literal, contents, None)
        };
        let text = self.sources.texts.push(text);
        self.texts.push(TextItem { text, attributes, visibility, position: self.file.rules.len() });
        cursor.eat(",");
        Ok(())
    }

    pub(super) fn token(&mut self, cursor: &mut Cursor, attributes: Attributes) -> Parse<()> {
        if cursor.is_name_at(0) && cursor.is_name_at(1) && cursor.is_name_at(2) {
            return self.derived_token(cursor, attributes);
        }
        let (terminal, loc) = self.reference(cursor, "the token's name")?;
        let has_type = !cursor.is_literal_at(1) && cursor.eat(":");
        let ty = if has_type { Some(self.ty(cursor)?) } else { None };
        if !cursor.eat("=") {
            return self.expected_with_help(cursor, "`=`", mistakes::TOKEN_FORM);
        }
        // Where the user's tokens are strings, a literal maps to a string.
        let maps_literal =
            self.file.options.lexer.is_some() && matches!(terminal, Reference::Literal(_));
        if !maps_literal && let Some(syn::Lit::Str(_)) = cursor.peek_literal() {
            let Reference::Name(text, _) = terminal else {
                return Err(Problem::error(
                    loc,
                    "a literal needs no declaration: write it in a rule",
                ));
            };
            return self.pattern(cursor, Some(Name { text, loc }), ty, attributes);
        }
        let pattern =
            self.code(cursor, "a pattern", |cursor| cursor.sees(";") || cursor.sees("=>"))?;
        let action = if cursor.eat("=>") {
            Some(self.code(cursor, "the token's value", |c| c.sees(";"))?)
        } else {
            None
        };
        let value = match (ty, action) {
            (Some(ty), Some(action)) => Some(TokenValue { ty, action }),
            (None, None) => None,
            (Some(code), None) | (None, Some(code)) => {
                let message = "a token's type and its value go together, as in `token NUM: i64 = Tok::Num(n) => n;`";
                return Err(Problem::error(code.loc, message));
            }
        };
        self.file.extern_tokens.push(ExternDecl {
            terminal,
            loc,
            mapping: Mapping { pattern, value },
            attributes,
        });
        Ok(())
    }

    fn skip(&mut self, cursor: &mut Cursor, attributes: Attributes) -> Parse<()> {
        let span = cursor.span();
        if cursor.eat_word("none") {
            self.file.options.skip_none = Some(self.sources.at(span));
            return Ok(());
        }
        if self.file.options.lexer.is_some() {
            let help = "leave them out before the parser sees them, as with `tokens.filter(…)`";
            return self.fail(cursor, format!("`extern` tokens are never skipped\nhelp: {help}"));
        }
        if cursor.is_name_at(0) {
            let help = "what is skipped has no name: write `skip r\"…\";`";
            return self.expected_with_help(cursor, "a pattern", help);
        }
        self.pattern(cursor, None, None, attributes)
    }

    fn pattern(
        &mut self,
        cursor: &mut Cursor,
        name: Option<Name>,
        ty: Option<Code>,
        attributes: Attributes,
    ) -> Parse<()> {
        let loc = self.sources.at(cursor.span());
        if matches!(cursor.peek_literal(), Some(syn::Lit::Str(string)) if string.suffix() == "i") {
            let help = "for a pattern that ignores case, start it with `(?i)`";
            return self.fail(cursor, format!("only a literal takes an `i`\nhelp: {help}"));
        }
        let regex = self.string(cursor, "a pattern such as `r\"[0-9]+\"`")?;
        let scanner = if cursor.eat("=>") {
            Some(self.code(cursor, "a scanner function", |c| c.sees(";"))?)
        } else {
            None
        };
        let lexing = Lexing::Ordinary;
        self.file.patterns.push(PatternDecl { name, ty, lexing, regex, loc, scanner, attributes });
        Ok(())
    }

    /// `TYPE from NAME if condition`.
    fn derived_token(&mut self, cursor: &mut Cursor, attributes: Attributes) -> Parse<()> {
        let name = self.name(cursor, "the token's name")?;
        if !cursor.eat_word("from") {
            return self.expected_with_help(cursor, "`=`", mistakes::TOKEN_FORM);
        }
        let base = self.name(cursor, "the token that it comes from")?;
        if !cursor.eat_word("if") {
            let help = "say when it counts, as in `token TYPE from NAME if types.contains(text);`";
            return self.expected_with_help(cursor, "`if`", help);
        }
        let condition = self.code(cursor, "a condition", |cursor| cursor.sees(";"))?;
        self.file.derived_tokens.push(DerivedDecl { name, base, condition, attributes });
        Ok(())
    }

    fn soft(&mut self, cursor: &mut Cursor) -> Parse<()> {
        let mut keywords = Vec::new();
        while keywords.is_empty() || !cursor.eat_word("as") {
            keywords.push(self.literal(cursor, "a quoted keyword or `as`")?);
        }
        let token = self.name(cursor, "the name of a token")?;
        self.file.softs.push(SoftDecl { keywords, token });
        Ok(())
    }

    fn param(&mut self, cursor: &mut Cursor) -> Parse<Param> {
        if cursor.is_name_at(1) {
            cursor.eat_word("mut");
        }
        let name = self.binding(cursor)?;
        if !cursor.eat(":") {
            let help = format!("give it a type: `{}: Type`", name.text);
            return self.expected_with_help(cursor, "`:`", &help);
        }
        Ok(Param { name, ty: self.ty(cursor)? })
    }

    fn rule(
        &mut self,
        cursor: &mut Cursor,
        attributes: Attributes,
        visibility: Visibility,
    ) -> Parse<()> {
        let name = self.name(cursor, "a rule or a declaration")?;
        let mut rule = Rule { visibility, attributes, ..Rule::empty(name, Notation::Tokens) };
        if cursor.is_name_at(0) || cursor.is_literal_at(0) || cursor.sees(";") {
            // Such a word, as the `grammar` of `grammar Expr;`, is no rule at all.
            return self.expected_with_help(
                cursor,
                "`->`",
                mistakes::arrow(cursor, &rule.name.text),
            );
        }
        // A broken rule is kept, so that its callers and the stubs still see it.
        let result = self.rule_after_name(cursor, &mut rule);
        self.file.rules.push(rule);
        result
    }

    fn rule_after_name(&mut self, cursor: &mut Cursor, rule: &mut Rule<Reference>) -> Parse<()> {
        if !cursor.sees("<-") && cursor.eat("<") {
            while !cursor.eat(">") {
                rule.generics.push(self.name(cursor, "the name of a parameter")?);
                if !cursor.sees(">") {
                    self.expect(cursor, ",")?;
                }
            }
        }
        if let Some(mut list) = cursor.eat_group(Delimiter::Parenthesis) {
            while !list.is_done() {
                rule.params.push(self.param(&mut list)?);
                if !list.is_done() {
                    self.expect(&mut list, ",")?;
                }
            }
        }
        let colon = cursor.position();
        if cursor.sees(":") && !cursor.sees(":=") && !cursor.sees("::=") {
            cursor.skip(1);
            let ty = self.ty(cursor)?;
            if cursor.sees("->") || cursor.sees("=") {
                rule.ty = Some(ty);
            } else {
                // As in yacc, the colon was meant as the arrow.
                cursor.seek(colon);
            }
        }
        if !cursor.eat("->") {
            return self.expected_with_help(
                cursor,
                "`->`",
                mistakes::arrow(cursor, &rule.name.text),
            );
        }
        rule.alternatives = self.alternatives(cursor)?;
        self.terminator(cursor)
    }
}
