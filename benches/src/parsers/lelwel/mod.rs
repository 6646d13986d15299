//! lelwel, which builds its lossless tree and no value.

mod lexer;

/// Each generated parser has types of its own, so the code that joins it to its lexer is a macro.
macro_rules! parser {
    ($task:ident, $token:ident) => {
        pub mod $task {
            use super::lexer::$token as Token;

            include!(concat!(env!("OUT_DIR"), "/lelwel_", stringify!($task), ".rs"));

            pub fn parse(source: &str) -> Option<Cst<'_>> {
                let mut errors = Vec::new();
                let tree = Parser::new(source, &mut errors).parse(&mut errors);
                errors.is_empty().then_some(tree)
            }

            impl Cst<'_> {
                /// The bytes in all of the tree's tokens.
                pub fn text_len(&self) -> usize {
                    let len = |node: &Node| match *node {
                        Node::Token(_, index) => self.span_text(index).len(),
                        Node::Rule(..) => 0,
                    };
                    self.data.nodes.iter().map(len).sum()
                }
            }

            impl<'a> ParserCallbacks<'a> for Parser<'a> {
                type Diagnostic = Span;
                type Context = ();

                fn create_tokens(
                    _: &mut (),
                    source: &'a str,
                    errors: &mut Vec<Span>,
                ) -> (Vec<Token>, Vec<Span>) {
                    let (mut tokens, mut spans) = (Vec::new(), Vec::new());
                    for (token, span) in logos::Lexer::new(source.as_bytes()).spanned() {
                        tokens.push(token.unwrap_or_else(|()| {
                            errors.push(span.clone());
                            Token::Error
                        }));
                        spans.push(span);
                    }
                    (tokens, spans)
                }

                fn create_diagnostic(&self, span: Span, _: String) -> Span {
                    span
                }
            }
        }
    };
}

parser!(json, JsonToken);
parser!(arithmetic, ArithmeticToken);
