//! The syntax of GraphQL documents, with the actions that build their tree.

use super::strings::{block_string_length, block_string_value, string_value};
use super::syntax::*;

ll1::grammar! {
    skip r"[ \t\r\n,\u{feff}]+";
    skip r"#[^\r\n]*";

    #[label("a name")]
    token NAME = "[A-Za-z_][A-Za-z0-9_]*";
    #[label("an integer")]
    token INT = "-?(0|[1-9][0-9]*)";
    #[label("a float")]
    token FLOAT = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    // No digit, letter or dot may follow a number.
    #[label("a malformed number")]
    token _MALFORMED = r"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?[.A-Za-z_]?";
    #[label("a string")]
    token STRING = r#""([^"\\\r\n]|\\["\\/bfnrt]|\\u[[:xdigit:]]{4}|\\u\{[[:xdigit:]]{1,8}\})*""#;
    #[label("a block string")]
    token BLOCK_STRING = r#"""""# => block_string_length;

    soft "query" "mutation" "subscription" "fragment" "on" "true" "false" "null"
         "extend" "schema" "scalar" "type" "interface" "union" "enum" "input"
         "directive" "implements" "repeatable" as NAME;

    Document: Vec<Definition<'input>> -> Definition+;

    #[label("a definition")]
    Definition: Definition<'input>
        -> selections:SelectionSet => Definition::shorthand(selections)
         | description:Text? item:Item => Definition::New { description, item }
         | "extend" item:Extension => Definition::Extension(item);

    #[label("a definition")]
    Item: Item<'input>
        -> Executable
         | TypeDefinition
         | DirectiveDefinition
         | "schema" directives:Directives<Scalar> roots:Roots => Item::Schema { directives, roots };

    // Operations and fragments

    Executable: Item<'input>
        -> kind:OperationKind name:NAME? variables:("(" Variable+ ")")?
           directives:Directives<VariableOrScalar> selections:SelectionSet
            => Item::Operation { kind, name, variables: list(variables), directives, selections }
         | "fragment" name:FragmentName "on" on:NAME
           directives:Directives<VariableOrScalar> selections:SelectionSet
            => Item::Fragment { name, on, directives, selections };

    OperationKind: OperationKind
        -> "query" => OperationKind::Query
         | "mutation" => OperationKind::Mutation
         | "subscription" => OperationKind::Subscription;

    Variable: InputValue<'input> -> description:Text? "$" value:TypedName(description) => value;
    FragmentName: &'input str -> name:NAME => other_than(&["on"], name, "a fragment")?;
    SelectionSet: Vec<Selection<'input>> -> "{" Selection+ "}";

    Selection: Selection<'input>
        -> first:NAME second:(":" NAME)? arguments:Arguments<VariableOrScalar>
           directives:Directives<VariableOrScalar> selections:SelectionSet?
            => Selection::Field {
                alias: second.and(Some(first)),
                name: second.unwrap_or(first),
                arguments,
                directives,
                selections: list(selections),
            }
         | "..." (
               name:FragmentName directives:Directives<VariableOrScalar>
                => Selection::Spread { name, directives }
             | on:("on" NAME)? directives:Directives<VariableOrScalar> selections:SelectionSet
                => Selection::Inline { on, directives, selections }
           );

    // Values. `Leaf` is `Scalar` where they must be constant.

    #[label("a value")]
    Value<Leaf>: Value<'input>
        -> Leaf
         | "[" items:Value<Leaf>* "]" => Value::List(items)
         | "{" fields:(NAME ":" Value<Leaf>)* "}" => Value::Object(fields);

    VariableOrScalar: Value<'input> -> "$" name:NAME => Value::Variable(name) | Scalar;

    Scalar: Value<'input>
        -> digits:INT => Value::Int(digits)
         | digits:FLOAT => Value::Float(digits)
         | text:Text => Value::String(text)
         | "true" => Value::Boolean(true)
         | "false" => Value::Boolean(false)
         | "null" => Value::Null
         | name:NAME => Value::Enum(name);

    #[label("a string")]
    Text: String
        -> quoted:STRING => string_value(quoted)?
         | quoted:BLOCK_STRING => block_string_value(quoted);

    Arguments<Leaf>: Vec<Argument<'input>> -> all:("(" (NAME ":" Value<Leaf>)+ ")")? => list(all);

    Directives<Leaf>: Vec<Directive<'input>>
        -> ("@" name:NAME arguments:Arguments<Leaf> => Directive { name, arguments })*;

    #[label("a type")]
    Type: Type<'input>
        -> ty:(name:NAME => Type::Named(name) | "[" item:Type "]" => Type::List(Box::new(item)))
           bang:"!"?
            => if bang.is_some() { Type::NonNull(Box::new(ty)) } else { ty };

    // The type system. A `{` goes on with a definition, and does not start a query.

    // An extension has the form of a definition, but must add something.
    #[greedy]
    Extension: Item<'input>
        -> &("schema" ("@" | "{")) "schema" directives:Directives<Scalar> roots:Roots?
            => Item::Schema { directives, roots: list(roots) }
         | &("scalar" NAME "@") TypeDefinition
         | &(("type" | "interface") NAME ("implements" | "@" | "{")) TypeDefinition
         | &("union" NAME ("@" | "=")) TypeDefinition
         | &(("enum" | "input") NAME ("@" | "{")) TypeDefinition;

    Roots: Vec<(OperationKind, &'input str)> -> "{" (OperationKind ":" NAME)+ "}";

    #[greedy]
    TypeDefinition: Item<'input>
        -> "scalar" name:NAME directives:Directives<Scalar> => Item::Scalar { name, directives }
         | "type" object:Object => Item::Object(object)
         | "interface" object:Object => Item::Interface(object)
         | "union" name:NAME directives:Directives<Scalar> members:("=" Names<"|">)?
            => Item::Union { name, directives, members: list(members) }
         | "enum" name:NAME directives:Directives<Scalar> values:("{" EnumValue+ "}")?
            => Item::Enum { name, directives, values: list(values) }
         | "input" name:NAME directives:Directives<Scalar> fields:("{" InputValue+ "}")?
            => Item::Input { name, directives, fields: list(fields) };

    #[greedy]
    Object: Object<'input>
        -> name:NAME interfaces:("implements" Names<"&">)? directives:Directives<Scalar>
           fields:("{" Field+ "}")?
            => Object { name, interfaces: list(interfaces), directives, fields: list(fields) };

    Names<Mark>: Vec<&'input str> -> Mark? names:NAME+ % Mark => names;

    Field: Field<'input>
        -> description:Text? name:NAME arguments:Parameters ":" ty:Type directives:Directives<Scalar>
            => Field { description, name, arguments, ty, directives };

    Parameters: Vec<InputValue<'input>> -> all:("(" InputValue+ ")")? => list(all);
    InputValue: InputValue<'input> -> description:Text? value:TypedName(description) => value;

    TypedName(description: Option<String>): InputValue<'input>
        -> name:NAME ":" ty:Type default:("=" Value<Scalar>)? directives:Directives<Scalar>
            => InputValue { description, name, ty, default, directives };

    EnumValue: EnumValue<'input>
        -> description:Text?
           name:(name:NAME => other_than(&["true", "false", "null"], name, "an enum value")?)
           directives:Directives<Scalar>
            => EnumValue { description, name, directives };

    DirectiveDefinition: Item<'input>
        -> "directive" "@" name:NAME arguments:Parameters repeatable:"repeatable"?
           "on" "|"? locations:(name:NAME => location(name)?)+ % "|"
            => Item::Directive { name, arguments, is_repeatable: repeatable.is_some(), locations };
}

/// A list that is left out is an empty one.
fn list<T>(items: Option<Vec<T>>) -> Vec<T> {
    items.unwrap_or_default()
}

fn other_than<'a>(reserved: &[&str], name: &'a str, what: &str) -> Result<&'a str, String> {
    if reserved.contains(&name) { Err(format!("`{name}` cannot name {what}")) } else { Ok(name) }
}

fn location(name: &str) -> Result<&str, String> {
    let known = "QUERY MUTATION SUBSCRIPTION FIELD FRAGMENT_DEFINITION FRAGMENT_SPREAD \
        INLINE_FRAGMENT VARIABLE_DEFINITION SCHEMA SCALAR OBJECT FIELD_DEFINITION \
        ARGUMENT_DEFINITION INTERFACE UNION ENUM ENUM_VALUE INPUT_OBJECT INPUT_FIELD_DEFINITION \
        DIRECTIVE_DEFINITION";
    let is_known = known.split(' ').any(|location| location == name);
    if is_known { Ok(name) } else { Err(format!("`{name}` is no location of a directive")) }
}
