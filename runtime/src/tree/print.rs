//! A tree as an S-expression, an outline and a graph.

use core::fmt::{self, Debug, Display, Formatter, Write};

use super::{Child, Children, Node, Token, Tree, Visit};

/// Deeper lines of an outline give their depth as a number, so that its size stays linear.
const MAX_INDENT: usize = 40;
/// The characters of a token that a graph shows. Graphviz rejects a very long label.
const MAX_LABEL: usize = 60;

/// What stands for a node or a token in all three forms.
struct Label<'tree>(Child<'tree>);

impl Display for Label<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Child::Node(node) if node.is_missing() => write!(f, "MISSING {}", node.name()),
            Child::Node(node) => f.write_str(node.name()),
            Child::Token(token) => match token.terminal() {
                Some(terminal) if token.is_missing() => write!(f, "MISSING {terminal}"),
                _ => write!(f, "{:?}", token.text()),
            },
        }
    }
}

impl Display for Node<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for visit in self.walk() {
            match visit {
                Visit::Enter(node) if node == *self => write!(f, "({}", Label(Child::Node(node))),
                Visit::Enter(node) => write!(f, " ({}", Label(Child::Node(node))),
                Visit::Token(token) if token.is_missing() => {
                    write!(f, " ({})", Label(Child::Token(token)))
                }
                Visit::Token(token) => write!(f, " {}", Label(Child::Token(token))),
                Visit::Leave(_) => f.write_str(")"),
            }?;
        }
        Ok(())
    }
}

impl Display for Tree<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl Display for Token<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}

impl Debug for Node<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", Label(Child::Node(*self)), self.span())
    }
}

impl Debug for Token<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", Label(Child::Token(*self)), self.span())
    }
}

impl Debug for Children<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl Debug for Tree<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for visit in self.root().walk() {
            let line: &dyn Debug = match &visit {
                Visit::Enter(node) => node,
                Visit::Token(token) => token,
                Visit::Leave(_) => {
                    depth -= 1;
                    continue;
                }
            };
            if depth > 0 {
                write!(f, "\n{:1$}", "", 2 * depth.min(MAX_INDENT))?;
            }
            if depth > MAX_INDENT {
                write!(f, "[{depth}] ")?;
            }
            line.fmt(f)?;
            depth += usize::from(matches!(visit, Visit::Enter(_)));
        }
        Ok(())
    }
}

pub(super) struct Dot<'tree>(pub &'tree Tree<'tree>);

impl Display for Dot<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("digraph {\n  ordering=out;\n")?;
        for (index, element) in self.0.elements.iter().enumerate() {
            let child = self.0.child(index);
            let (shape, is_faulty) = match child {
                Child::Node(node) => ("", node.is_missing() || node.is_error()),
                Child::Token(token) => (", shape=box", token.is_missing() || token.is_skipped()),
            };
            write!(f, "  n{index} [label=\"")?;
            match (child, child.text().char_indices().nth(MAX_LABEL)) {
                (Child::Token(token), Some((end, _))) => {
                    write!(Escaped(f), "{:?}…", &token.text()[..end])?
                }
                _ => write!(Escaped(f), "{}", Label(child))?,
            }
            writeln!(f, "\"{shape}{}];", if is_faulty { ", color=red" } else { "" })?;
            if index > 0 {
                writeln!(f, "  n{} -> n{index};", element.parent)?;
            }
        }
        f.write_str("}\n")
    }
}

/// Writes the inside of a Graphviz string, where `&lt;` and the like have a meaning too.
struct Escaped<'a>(&'a mut dyn Write);

impl Write for Escaped<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            match c {
                '"' | '\\' => write!(self.0, "\\{c}"),
                '&' => self.0.write_str("&amp;"),
                _ => self.0.write_char(c),
            }?;
        }
        Ok(())
    }
}
