//! The tree that the grammar builds. Names keep their quotes, and literals their spelling.

#![allow(dead_code, reason = "the fields are only printed")]

#[derive(Debug)]
pub enum Statement {
    Select(Select),
    Insert(Insert),
    Update(Update),
    Delete { with: Vec<Cte>, table: String, filter: Option<Expr>, returning: Vec<Column> },
    CreateTable { name: String, columns: Vec<ColumnDef>, constraints: Vec<Constraint> },
    CreateTableAs { name: String, select: Select },
    CreateIndex { name: String, table: String, keys: Vec<Order>, filter: Option<Expr> },
    CreateView { name: String, select: Select },
}

/// A common table expression: one item of `WITH`.
#[derive(Debug)]
pub struct Cte {
    pub name: String,
    pub columns: Vec<String>,
    pub select: Select,
}

#[derive(Debug)]
pub struct Select {
    pub with: Vec<Cte>,
    pub first: Core,
    pub rest: Vec<(Compound, Core)>,
    pub order: Vec<Order>,
    pub limit: Option<Limit>,
}

#[derive(Debug)]
pub enum Compound {
    Union,
    UnionAll,
    Intersect,
    Except,
}

/// One operand of `UNION` and its like.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "nearly every one is the large variant")]
pub enum Core {
    Select {
        distinct: bool,
        columns: Vec<Column>,
        from: Option<Source>,
        filter: Option<Expr>,
        group: Vec<Expr>,
        having: Option<Expr>,
    },
    Values(Vec<Vec<Expr>>),
}

#[derive(Debug)]
pub enum Column {
    All,
    AllOf(String),
    Expr { value: Expr, alias: Option<String> },
}

#[derive(Debug)]
pub enum Source {
    Table { name: String, alias: Option<String> },
    Function { name: String, arguments: Vec<Expr>, alias: Option<String> },
    Subquery { select: Box<Select>, alias: Option<String> },
    Join { left: Box<Source>, kind: String, right: Box<Source>, on: Option<JoinOn> },
}

#[derive(Debug)]
pub enum JoinOn {
    Expr(Expr),
    Using(Vec<String>),
}

#[derive(Debug)]
pub struct Order {
    pub key: Expr,
    pub descending: bool,
}

#[derive(Debug)]
pub struct Limit {
    pub count: Expr,
    pub offset: Option<Expr>,
}

#[derive(Debug)]
pub struct Insert {
    pub with: Vec<Cte>,
    pub table: String,
    pub columns: Vec<String>,
    /// `None` for `DEFAULT VALUES`.
    pub rows: Option<Select>,
    /// Empty for `DO NOTHING`.
    pub on_conflict: Option<Vec<Assignment>>,
    pub returning: Vec<Column>,
}

#[derive(Debug)]
pub struct Update {
    pub with: Vec<Cte>,
    pub table: String,
    pub set: Vec<Assignment>,
    pub from: Option<Source>,
    pub filter: Option<Expr>,
    pub returning: Vec<Column>,
}

/// Some columns, and their new value.
pub type Assignment = (Vec<String>, Expr);

#[derive(Debug)]
pub struct ColumnDef {
    pub name: String,
    pub ty: Option<String>,
    pub constraints: Vec<Constraint>,
}

/// A list of columns is empty where the constraint stands on a column.
#[derive(Debug)]
pub enum Constraint {
    PrimaryKey(Vec<String>),
    Unique(Vec<String>),
    NotNull,
    Check(Expr),
    Default(Expr),
    Collate(String),
    ForeignKey { columns: Vec<String>, table: String },
}

#[derive(Debug)]
pub enum Expr {
    Literal(String),
    Parameter(String),
    /// The name of a column, after those of its schema and table if they are given.
    Column(Vec<String>),
    Unary(String, Box<Expr>),
    Binary(Box<Expr>, String, Box<Expr>),
    Call(String, Vec<Expr>),
    /// Any list in parentheses, also of one item.
    Row(Vec<Expr>),
    Cast(Box<Expr>, String),
    Collate(Box<Expr>, String),
    Between(Box<Expr>, Box<Expr>, Box<Expr>),
    In(Box<Expr>, Vec<Expr>),
    Subquery(Box<Select>),
    Exists(Box<Select>),
    Case {
        subject: Option<Box<Expr>>,
        arms: Vec<(Expr, Expr)>,
        otherwise: Option<Box<Expr>>,
    },
}

impl Expr {
    pub fn unary(operator: &str, operand: Self) -> Self {
        Self::Unary(operator.to_uppercase(), Box::new(operand))
    }

    pub fn binary(left: Self, operator: &str, right: Self) -> Self {
        Self::Binary(Box::new(left), operator.to_uppercase(), Box::new(right))
    }

    /// Applies the `NOT` of `NOT IN` and its like, if there is one.
    pub fn under(self, not: Option<&str>) -> Self {
        match not {
            Some(not) => Self::unary(not, self),
            None => self,
        }
    }
}
