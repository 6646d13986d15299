//! The typed tree of a GraphQL document. Names borrow from the input.

#[derive(Debug, PartialEq)]
pub enum Definition<'a> {
    New { description: Option<String>, item: Item<'a> },
    Extension(Item<'a>),
}

#[derive(Debug, PartialEq)]
pub enum Item<'a> {
    Operation {
        kind: OperationKind,
        name: Option<&'a str>,
        variables: Vec<InputValue<'a>>,
        directives: Vec<Directive<'a>>,
        selections: Vec<Selection<'a>>,
    },
    Fragment {
        name: &'a str,
        on: &'a str,
        directives: Vec<Directive<'a>>,
        selections: Vec<Selection<'a>>,
    },
    Schema {
        directives: Vec<Directive<'a>>,
        roots: Vec<(OperationKind, &'a str)>,
    },
    Scalar {
        name: &'a str,
        directives: Vec<Directive<'a>>,
    },
    Object(Object<'a>),
    Interface(Object<'a>),
    Union {
        name: &'a str,
        directives: Vec<Directive<'a>>,
        members: Vec<&'a str>,
    },
    Enum {
        name: &'a str,
        directives: Vec<Directive<'a>>,
        values: Vec<EnumValue<'a>>,
    },
    Input {
        name: &'a str,
        directives: Vec<Directive<'a>>,
        fields: Vec<InputValue<'a>>,
    },
    Directive {
        name: &'a str,
        arguments: Vec<InputValue<'a>>,
        is_repeatable: bool,
        locations: Vec<&'a str>,
    },
}

#[derive(Debug, PartialEq)]
pub enum OperationKind {
    Query,
    Mutation,
    Subscription,
}

#[derive(Debug, PartialEq)]
pub enum Selection<'a> {
    Field {
        alias: Option<&'a str>,
        name: &'a str,
        arguments: Vec<Argument<'a>>,
        directives: Vec<Directive<'a>>,
        selections: Vec<Selection<'a>>,
    },
    Spread {
        name: &'a str,
        directives: Vec<Directive<'a>>,
    },
    Inline {
        on: Option<&'a str>,
        directives: Vec<Directive<'a>>,
        selections: Vec<Selection<'a>>,
    },
}

pub type Argument<'a> = (&'a str, Value<'a>);

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Variable(&'a str),
    /// Numbers stay as written, since their range depends on the schema.
    Int(&'a str),
    Float(&'a str),
    String(String),
    Boolean(bool),
    Null,
    Enum(&'a str),
    List(Vec<Value<'a>>),
    Object(Vec<Argument<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Directive<'a> {
    pub name: &'a str,
    pub arguments: Vec<Argument<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Type<'a> {
    Named(&'a str),
    List(Box<Type<'a>>),
    NonNull(Box<Type<'a>>),
}

/// An object type or an interface.
#[derive(Debug, PartialEq)]
pub struct Object<'a> {
    pub name: &'a str,
    pub interfaces: Vec<&'a str>,
    pub directives: Vec<Directive<'a>>,
    pub fields: Vec<Field<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Field<'a> {
    pub description: Option<String>,
    pub name: &'a str,
    pub arguments: Vec<InputValue<'a>>,
    pub ty: Type<'a>,
    pub directives: Vec<Directive<'a>>,
}

/// The definition of a variable, an argument or an input field.
#[derive(Debug, PartialEq)]
pub struct InputValue<'a> {
    pub description: Option<String>,
    pub name: &'a str,
    pub ty: Type<'a>,
    pub default: Option<Value<'a>>,
    pub directives: Vec<Directive<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct EnumValue<'a> {
    pub description: Option<String>,
    pub name: &'a str,
    pub directives: Vec<Directive<'a>>,
}

impl<'a> Definition<'a> {
    /// A query that is only its selections.
    pub fn shorthand(selections: Vec<Selection<'a>>) -> Self {
        let (kind, variables, directives) = (OperationKind::Query, Vec::new(), Vec::new());
        let item = Item::Operation { kind, name: None, variables, directives, selections };
        Self::New { description: None, item }
    }
}
