//! Finds code that may change a parameter, and writes the code that undoes such a change.

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};
use quote::quote;

use super::Param;
use crate::syntax::{Code, Sources};

/// The code round a call that changes a parameter which its caller shares.
#[derive(Clone, Debug)]
pub struct Undo {
    /// Gives a clone of the parameter, as an option.
    pub save: Code,
    /// Assigns that back, from the variable [`Undo::ORIGINAL`].
    pub restore: Code,
}

impl Undo {
    pub const ORIGINAL: &str = "__original";

    pub fn is_save(code: &Code) -> bool {
        code.text.contains("__ll1") && code.spelling().contains("__ll1::Original")
    }
}

impl Param {
    /// A reference that is not to the input cannot be kept aside.
    pub fn undo(&self, sources: &mut Sources) -> Option<Undo> {
        if self.borrows() {
            return None;
        }
        let span = sources.spans(self.name.loc).0;
        let name = Ident::new_raw(&self.name.text, span);
        let original = Ident::new(Undo::ORIGINAL, proc_macro2::Span::call_site());
        let mut code = |tokens: TokenStream| Code::new(&Vec::from_iter(tokens), sources);
        let save = code(quote!({
            use __ll1::Moved as _;
            __ll1::Original(&#name).keep()
        }));
        Some(Undo { save, restore: code(quote!(__ll1::restore(&mut #name, #original))) })
    }

    /// Errs towards yes, unless the parameter borrows: then only an assignment to it counts.
    pub fn may_be_changed_by(&self, code: &Code, sources: &Sources) -> bool {
        let name = &self.name.text;
        if code.mention(name).is_none() {
            return false;
        }
        let mut lists = vec![Vec::from_iter(sources.code[code.id].clone())];
        while let Some(tokens) = lists.pop() {
            for (at, token) in tokens.iter().enumerate() {
                let after = &tokens[at + 1..];
                let is_change = match token {
                    TokenTree::Group(group) => {
                        lists.push(Vec::from_iter(group.stream()));
                        false
                    }
                    TokenTree::Ident(word) if word.to_string().trim_start_matches("r#") == name => {
                        let before = at.checked_sub(1).map(|at| tokens[at].to_string());
                        let is_other = matches!(before.as_deref(), Some("*" | "." | "let" | "mut"));
                        !is_other && is_assignment(&operator(after))
                            || !self.borrows() && self.has_parts() && selects_part(after)
                    }
                    // `&mut k`, `ref mut x`, and a macro that could hide anything.
                    TokenTree::Ident(word) => {
                        let is_macro = operator(after) == "!" && !is_reading_macro(word);
                        !self.borrows() && (word == "mut" || is_macro)
                    }
                    _ => false,
                };
                // `(k, n) = …`
                let is_pattern = matches!(token, TokenTree::Group(_)) && operator(after) == "=";
                if is_change || is_pattern && !self.borrows() {
                    return true;
                }
            }
        }
        false
    }

    fn borrows(&self) -> bool {
        let ty = self.ty.spelling();
        ty.contains("'_")
            || ty.contains("mut") && ty.starts_with('&')
            || ty.replace("&'input", "").replace("&'static", "").contains('&')
    }

    /// Whether a field, an element or a method's `&mut self` could be a way to change it.
    fn has_parts(&self) -> bool {
        const SCALARS: &str =
            "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
        let ty = self.ty.spelling();
        !ty.starts_with('&') && !SCALARS.split(' ').any(|scalar| scalar == ty)
    }
}

/// The punctuation that the tokens start with, as far as it is written without a space.
fn operator(tokens: &[TokenTree]) -> String {
    let mut text = String::new();
    for token in tokens {
        let TokenTree::Punct(punct) = token else { break };
        text.push(punct.as_char());
        if punct.spacing() == Spacing::Alone {
            break;
        }
    }
    text
}

fn is_assignment(operator: &str) -> bool {
    let Some((before, after)) = operator.split_once('=') else { return false };
    !after.starts_with(['=', '>'])
        && matches!(before, "" | "+" | "-" | "*" | "/" | "%" | "^" | "&" | "|" | "<<" | ">>")
}

fn selects_part(tokens: &[TokenTree]) -> bool {
    operator(tokens) == "." || matches!(tokens.first(), Some(TokenTree::Group(_)))
}

fn is_reading_macro(name: &Ident) -> bool {
    ["format", "matches", "vec", "println", "assert"].iter().any(|known| name == known)
}
