// The core of SQLite's syntax, written as its manual has it: with left recursion, and with
// alternatives that start alike.

use super::syntax::*;

ll1::grammar! {
    #![rewrite]
    // Boxes are dropped by recursion. SQLite has the same limit.
    #![max_chain(1000)]

    skip r"\s+";
    skip r"--[^\n]*";
    skip r"(?s)/\*.*?\*/";

    #[label("a name")]
    token NAME = r#"[A-Za-z_[^\x00-\x7f\s]][A-Za-z0-9_$[^\x00-\x7f\s]]*|"([^"]|"")*"|`[^`]*`|\[[^\]]*\]"#;
    #[label("a number")]
    token NUMBER = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?|0[xX][[:xdigit:]]+";
    #[label("a string")]
    token STRING = r"'([^']|'')*'";
    #[label("a parameter")]
    token PARAMETER = r"\?[0-9]*|[:@$][A-Za-z0-9_]+";

    soft "abort"i "asc"i "by"i "cast"i "conflict"i "desc"i "do"i "end"i "fail"i "first"i "glob"i
         "if"i "ignore"i "key"i "last"i "like"i "nulls"i "offset"i "recursive"i "replace"i
         "rollback"i "temp"i "view"i "with"i "without"i as NAME;

    Script: Vec<Statement> -> all:Statement?+ % ";" => all.into_iter().flatten().collect();

    #[label("a statement")]
    Statement: Statement
        -> select:Select => Statement::Select(select)
         | Insert | Update | Delete | CreateTable | CreateIndex | CreateView;

    Name: String -> name:NAME => name.into();
    Names: Vec<String> -> "(" Name+ % "," ")";
    Qualified: String -> schema:(Name ".")? name:Name => match schema {
        Some(schema) => format!("{schema}.{name}"),
        None => name,
    };

    // Queries

    With: Vec<Cte> -> "with"i "recursive"i? all:Cte+ % "," => all;
    Cte: Cte -> name:Name columns:Names? "as"i "(" select:Select ")"
        => Cte { name, columns: list(columns), select };

    Select: Select
        -> with:With? first:Core rest:(Compound Core)* order:("order"i "by"i Order+ % ",")?
           limit:("limit"i count:Expr offset:("offset"i Expr)? => Limit { count, offset }
                | "limit"i offset:Expr "," count:Expr => Limit { count, offset: Some(offset) })?
        => Select { with: list(with), first, rest, order: list(order), limit };

    Compound: Compound
        -> "union"i => Compound::Union
         | "union"i "all"i => Compound::UnionAll
         | "intersect"i => Compound::Intersect
         | "except"i => Compound::Except;

    Core: Core
        -> "select"i distinct:("distinct"i => true | "all"i => false)? columns:Column+ % ","
           from:("from"i Join)? filter:("where"i Expr)? group:("group"i "by"i Expr+ % ",")?
           having:("having"i Expr)?
            => Core::Select {
                distinct: distinct == Some(true), columns, from, filter, group: list(group), having
            }
         | "values"i rows:("(" Expr+ % "," ")")+ % "," => Core::Values(rows);

    Column: Column
        -> value:Expr alias:Alias? => Column::Expr { value, alias }
         | "*" => Column::All
         | table:Name "." "*" => Column::AllOf(table);
    Alias: String -> "as"i? name:Name => name;

    Join: Source
        -> Source
         | left:Join kind:JoinKind right:Source on:JoinOn?
            => Source::Join { left: Box::new(left), kind, right: Box::new(right), on };
    JoinKind: String
        -> "," => "INNER".into()
         | "natural"i? kind:(side:("left"i | "right"i | "full"i) "outer"i? => side | "inner"i | "cross"i)?
           "join"i => kind.unwrap_or("inner").to_uppercase();
    JoinOn: JoinOn -> "on"i test:Expr => JoinOn::Expr(test) | "using"i names:Names => JoinOn::Using(names);

    Source: Source
        -> name:Qualified alias:Alias? => Source::Table { name, alias }
         | name:Qualified "(" arguments:Expr+ % "," ")" alias:Alias?
            => Source::Function { name, arguments, alias }
         | "(" select:Select ")" alias:Alias? => Source::Subquery { select: Box::new(select), alias }
         | "(" Join ")";

    Order: Order
        -> key:Expr descending:("asc"i => false | "desc"i => true)? ("nulls"i ("first"i | "last"i))?
        => Order { key, descending: descending == Some(true) };

    // Changes

    Insert: Statement
        -> with:With? ("replace"i | "insert"i Or?) "into"i table:Qualified ("as"i Name)? columns:Names?
           rows:(select:Select => Some(select) | "default"i "values"i => None)
           on_conflict:Upsert? returning:Returning?
        => Statement::Insert(Insert {
            with: list(with), table, columns: list(columns), rows, on_conflict, returning: list(returning)
        });
    Upsert: Vec<Assignment>
        -> "on"i "conflict"i Names? "do"i
           set:("nothing"i => vec![] | "update"i "set"i set:Set+ % "," ("where"i Expr)? => set) => set;

    Update: Statement
        -> with:With? "update"i Or? table:Qualified ("as"i Name)? "set"i set:Set+ % ","
           from:("from"i Join)? filter:("where"i Expr)? returning:Returning?
        => Statement::Update(Update { with: list(with), table, set, from, filter, returning: list(returning) });

    Delete: Statement
        -> with:With? "delete"i "from"i table:Qualified filter:("where"i Expr)? returning:Returning?
        => Statement::Delete { with: list(with), table, filter, returning: list(returning) };

    Or -> "or"i ("abort"i | "fail"i | "ignore"i | "replace"i | "rollback"i);
    Set: Assignment -> (name:Name => vec![name] | Names) "=" Expr;
    Returning: Vec<Column> -> "returning"i Column+ % ",";

    // Definitions

    CreateTable: Statement
        -> "create"i "temp"i? "table"i IfNotExists? name:Qualified "as"i select:Select
            => Statement::CreateTableAs { name, select }
         | "create"i "temp"i? "table"i IfNotExists? name:Qualified
           "(" columns:ColumnDef+ % "," constraints:("," TableConstraint)* ")" ("without"i NAME)?
            => Statement::CreateTable { name, columns, constraints };
    CreateIndex: Statement
        -> "create"i "unique"i? "index"i IfNotExists? name:Qualified "on"i table:Name
           "(" keys:Order+ % "," ")" filter:("where"i Expr)?
        => Statement::CreateIndex { name, table, keys, filter };
    CreateView: Statement
        -> "create"i "temp"i? "view"i IfNotExists? name:Qualified Names? "as"i select:Select
        => Statement::CreateView { name, select };
    IfNotExists -> "if"i "not"i "exists"i;

    ColumnDef: ColumnDef -> name:Name ty:Type? constraints:ColumnConstraint*
        => ColumnDef { name, ty, constraints };
    Type: String -> words:Name+ ("(" Signed ")" | "(" Signed "," Signed ")")? => words.join(" ");
    Signed -> ("+" | "-")? NUMBER;

    ColumnConstraint: Constraint -> ("constraint"i Name)? constraint:(
          "primary"i "key"i ("asc"i | "desc"i)? "autoincrement"i? => Constraint::PrimaryKey(vec![])
        | "not"i "null"i => Constraint::NotNull
        | "unique"i => Constraint::Unique(vec![])
        | "check"i "(" test:Expr ")" => Constraint::Check(test)
        | "default"i value:("(" Expr ")" | Literal | sign:("+" | "-") l:Literal => Expr::unary(sign, l))
            => Constraint::Default(value)
        | "collate"i name:Name => Constraint::Collate(name)
        | table:References => Constraint::ForeignKey { columns: vec![], table }
    ) => constraint;
    TableConstraint: Constraint -> ("constraint"i Name)? constraint:(
          "primary"i "key"i columns:Names => Constraint::PrimaryKey(columns)
        | "unique"i columns:Names => Constraint::Unique(columns)
        | "check"i "(" test:Expr ")" => Constraint::Check(test)
        | "foreign"i "key"i columns:Names table:References => Constraint::ForeignKey { columns, table }
    ) => constraint;
    References: String -> "references"i table:Name Names? => table;

    // Expressions

    Literal: Expr -> text:(NUMBER | STRING | "null"i) => Expr::Literal(text.into());

    #[label("an expression")]
    #[precedence(
        left "or"i;
        left "and"i;
        prefix "not"i;
        left "not"i "=" "==" "<>" "!=" "is"i "between"i "in"i "like"i "glob"i "isnull"i "notnull"i;
        left "<" ">" "<=" ">=";
        left "&" "|" "<<" ">>";
        left "+" "-";
        left "*" "/" "%";
        left "||";
        postfix "collate"i;
        prefix "~" "+" "-"
    )]
    Expr: Expr
        -> Literal
         | name:PARAMETER => Expr::Parameter(name.into())
         | owners:(schema:(Name ".")? table:Name "." => Vec::from_iter(schema.into_iter().chain([table])))?
           name:Name => Expr::Column([list(owners), vec![name]].concat())
         | name:Name "(" arguments:("distinct"i? all:Expr+ % "," => all | "*" => vec![])? ")"
            => Expr::Call(name, list(arguments))
         | "(" items:Expr+ % "," ")" => Expr::Row(items)
         | exists:"exists"i? "(" select:Select ")" => match exists {
               Some(_) => Expr::Exists(Box::new(select)),
               None => Expr::Subquery(Box::new(select)),
           }
         | "cast"i "(" value:Expr "as"i ty:Type ")" => Expr::Cast(Box::new(value), ty)
         | "case"i subject:Expr? arms:("when"i Expr "then"i Expr)+ otherwise:("else"i Expr)? "end"i
            => Expr::Case { subject: subject.map(Box::new), arms, otherwise: otherwise.map(Box::new) }
         | operator:("~" | "+" | "-" | "not"i) operand:Expr => Expr::unary(operator, operand)
         | left:Expr operator:("or"i | "and"i | "=" | "==" | "<>" | "!=" | "<" | ">" | "<=" | ">="
                             | "&" | "|" | "<<" | ">>" | "+" | "-" | "*" | "/" | "%" | "||") right:Expr
            => Expr::binary(left, operator, right)
         | value:Expr "collate"i name:Name => Expr::Collate(Box::new(value), name)
         | value:Expr "isnull"i => Expr::unary("isnull", value)
         | value:Expr ("notnull"i | "not"i "null"i) => Expr::unary("notnull", value)
         | left:Expr not:"not"i? operator:("like"i | "glob"i) right:Expr #[greedy] ("escape"i Expr)?
            => Expr::binary(left, operator, right).under(not)
         | left:Expr "is"i #[greedy] not:"not"i? distinct:("distinct"i "from"i => "is distinct from")? right:Expr
            => Expr::binary(left, distinct.unwrap_or("is"), right).under(not)
         | value:Expr not:"not"i? "between"i low:Expr "and"i high:Expr
            => Expr::Between(Box::new(value), Box::new(low), Box::new(high)).under(not)
         | value:Expr not:"not"i? "in"i
           "(" items:(select:Select => vec![Expr::Subquery(Box::new(select))] | Expr* % ",") ")"
            => Expr::In(Box::new(value), items).under(not);
}

/// A list that is left out is empty.
fn list<T>(items: Option<Vec<T>>) -> Vec<T> {
    items.unwrap_or_default()
}
