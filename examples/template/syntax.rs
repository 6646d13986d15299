//! The tree of a template. Chains of operators are lists, so only nesting makes it deep.

#[derive(Debug, PartialEq)]
pub enum Part<'a> {
    Text(&'a str),
    Output(Expr<'a>),
    /// The first branch whose test holds, or else `otherwise`.
    If {
        branches: Vec<(Expr<'a>, Block<'a>)>,
        otherwise: Block<'a>,
    },
    For {
        name: &'a str,
        list: Expr<'a>,
        body: Block<'a>,
    },
    With {
        name: &'a str,
        value: Expr<'a>,
        body: Block<'a>,
    },
}

pub type Block<'a> = Vec<Part<'a>>;

#[derive(Debug, PartialEq)]
pub struct Expr<'a> {
    /// The offset at which an error in it is reported.
    pub start: usize,
    pub kind: Kind<'a>,
}

#[derive(Debug, PartialEq)]
pub enum Kind<'a> {
    Name(&'a str),
    Number(i64),
    /// A string, which is a template of text and holes.
    String(Block<'a>),
    List(Vec<Expr<'a>>),
    Object(Vec<(&'a str, Expr<'a>)>),
    Fields(Box<Expr<'a>>, Vec<&'a str>),
    Sum(Box<Expr<'a>>, Vec<Expr<'a>>),
    Equal(Box<Expr<'a>>, Box<Expr<'a>>),
    Not(Box<Expr<'a>>),
}

impl<'a> Kind<'a> {
    pub fn at(self, span: std::ops::Range<usize>) -> Expr<'a> {
        Expr { start: span.start, kind: self }
    }
}
