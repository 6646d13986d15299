//! The syntax of C11 after preprocessing, with the names and the order of the standard's Annex A.
//! What GCC accepts beyond the standard is marked `GNU`.

use super::scopes::{Declared, Derivation, Meaning, Scopes};

ll1::grammar! {
    #![rewrite]
    context scopes: &mut Scopes<'input>;

    skip r"[ \t\r\n\x0b\x0c]+";
    skip r"//[^\n]*";
    skip r"(?s)/\*.*?\*/";
    // The directives that a preprocessor leaves in its output.
    skip r"#[ \t]*([0-9]|line|pragma|ident)[^\n]*";
    #[label("a directive for the preprocessor")]
    token _DIRECTIVE = r"#[ \t]*[a-z]*";

    fragment HEX = "[[:xdigit:]]";
    fragment UNIVERSAL = r"\\u(?&HEX){4}|\\U(?&HEX){8}";
    fragment ESCAPE = r"\\[^xuU\n]|\\x(?&HEX)|(?&UNIVERSAL)";
    fragment LETTER = r"[A-Za-z_$[^\x00-\x7f\s]]|(?&UNIVERSAL)";
    fragment INTEGER = r"[1-9][0-9]*|0[0-7]*|0[xX](?&HEX)+|0[bB][01]+";
    fragment LONG = "[lL]|ll|LL";
    fragment FLOATING = r"(?x) ([0-9]*\.[0-9]+|[0-9]+\.) ([eE][+-]?[0-9]+)? | [0-9]+ [eE][+-]?[0-9]+
        | 0[xX] ((?&HEX)*\.(?&HEX)+|(?&HEX)+\.?) [pP][+-]?[0-9]+";
    fragment WIDTH = "[fFlLqQwW]|[fF](16|32x?|64x?|128)";

    #[label("a name")]
    token NAME = "(?&LETTER)((?&LETTER)|[0-9])*";
    #[label("a type name")]
    token TYPE from NAME if scopes.is_type(text);
    #[label("a number")]
    token NUMBER = r"(?x) (?&INTEGER) ([uU](?&LONG)? | (?&LONG)[uU]?)? [ij]?
        | (?&FLOATING) ([iIjJ]?(?&WIDTH)? | (?&WIDTH)[iIjJ])";
    // C reads this far before it judges a number, so `08`, `3x` and `0xe+1` are errors.
    #[label("a malformed number")]
    token _MALFORMED = r"\.?[0-9]([eEpP][+-]|[A-Za-z0-9_.])*";
    #[label("a character")]
    token CHARACTER = r"[LuU]?'([^'\\\n]|(?&ESCAPE))+'";
    #[label("a string")]
    token STRING = r#"(u8|[LuU])?"([^"\\\n]|(?&ESCAPE))*""#;

    TranslationUnit -> ExternalDeclaration*;

    // Where a name is declared, or is a tag, a member or a label, it may be that of a type too.
    #[label("a name")]
    Identifier: &'input str -> NAME | TYPE;

    // Expressions

    PrimaryExpression
        -> NAME | NUMBER | CHARACTER | STRING+ | "(" Expression ")" | GenericSelection
         | "(" CompoundStatement ")" // GNU
         | Builtin; // GNU
    GenericSelection -> "_Generic" "(" AssignmentExpression "," GenericAssociation+ % "," ")";
    GenericAssociation -> (TypeName | "default") ":" AssignmentExpression;

    PostfixExpression
        -> PrimaryExpression
         | PostfixExpression "[" Expression "]"
         | PostfixExpression "(" AssignmentExpression* % "," ")"
         | PostfixExpression ("." | "->") Identifier
         | PostfixExpression ("++" | "--")
         | "(" TypeName ")" BracedInitializer;

    UnaryExpression
        -> PostfixExpression
         | ("++" | "--") UnaryExpression
         | ("&" | "*" | "+" | "-" | "~" | "!") CastExpression
         | ("sizeof" | Alignof) UnaryExpression
         | ("sizeof" | Alignof) "(" TypeName ")"
         | ("__extension__" | "__real__" | "__imag__") CastExpression // GNU
         | "&&" Identifier; // GNU
    Alignof -> "_Alignof" | "__alignof__" | "__alignof";

    #[label("an expression")]
    CastExpression -> UnaryExpression | "(" TypeName ")" CastExpression;

    // The standard's ten rules from `multiplicative-expression` to `logical-OR-expression`.
    #[precedence(
        left "||"; left "&&"; left "|"; left "^"; left "&"; left "==" "!=";
        left "<" ">" "<=" ">="; left "<<" ">>"; left "+" "-"; left "*" "/" "%"
    )]
    BinaryExpression -> CastExpression | BinaryExpression BinaryOperator BinaryExpression;
    #[label("an operator")]
    BinaryOperator
        -> "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "<<" | ">>"
         | "+" | "-" | "*" | "/" | "%";

    // GNU lets the middle operand be left out.
    ConditionalExpression -> BinaryExpression ("?" Expression? ":" ConditionalExpression)?;
    // As in GCC, it is no matter of syntax that the left side is an lvalue.
    AssignmentExpression -> ConditionalExpression (AssignmentOperator AssignmentExpression)?;
    #[label("an operator")]
    AssignmentOperator
        -> "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=";
    Expression -> AssignmentExpression+ % ",";
    ConstantExpression -> ConditionalExpression;

    // Declarations

    #[label("a declaration")]
    Declaration
        -> meaning:Specifiers<DeclarationModifier> InitDeclarator(meaning)* % "," ";" => ()
         | StaticAssertion ";";
    InitDeclarator(meaning: Meaning) -> NewDeclarator(meaning) DeclaratorEnd => ();
    // A name is in scope from the end of its declarator on, so its initializer sees it.
    NewDeclarator(meaning: Meaning): Declared<'input> -> declared:Declarator
        => { scopes.declare(declared.name, meaning); declared };
    DeclaratorEnd -> AsmLabel? Attribute* ("=" Initializer)?;

    // A type's name is a specifier only if no other has come, so `unsigned T` declares a new `T`.
    // The value is what the declared names will mean.
    Specifiers<Modifier>: Meaning
        -> &("_Atomic" "(") AtomicTypeSpecifier all:Later<Modifier>* => Meaning::of(all)
         | SoleTypeSpecifier all:Later<Modifier>* => Meaning::of(all)
         | ArithmeticSpecifier all:(Later<Modifier> | ArithmeticSpecifier => Meaning::Object)*
            => Meaning::of(all)
         | first:Modifier #[greedy] rest:Specifiers<Modifier>? => rest.map_or(first, |rest| first.max(rest));
    Later<Modifier>: Meaning -> &("_Atomic" "(") AtomicTypeSpecifier => Meaning::Object | Modifier;
    DeclarationModifier: Meaning
        -> "typedef" => Meaning::Type
         | (StorageClassSpecifier | FunctionSpecifier) => Meaning::Object
         | TypeModifier;
    TypeModifier: Meaning -> (TypeQualifier | AlignmentSpecifier | Attribute) => Meaning::Object;

    StorageClassSpecifier -> "extern" | "static" | "_Thread_local" | "auto" | "register"
        | "__thread"; // GNU
    ArithmeticSpecifier
        -> "char" | "short" | "int" | "long" | "float" | "double" | "signed" | "unsigned" | "_Complex"
         | "__signed__" | "__signed" | "__complex__" | "__int128" // GNU
         | "_Float16" | "_Float32" | "_Float64" | "_Float128" | "_Float32x" | "_Float64x"; // GNU
    SoleTypeSpecifier
        -> "void" | "_Bool" | StructOrUnionSpecifier | EnumSpecifier | TYPE
         | "__auto_type" | ("__typeof__" | "__typeof") "(" (TypeName | Expression) ")"; // GNU

    StructOrUnionSpecifier -> ("struct" | "union") Attribute* (Identifier? Members | Identifier);
    // GNU allows no members, a spare `;`, and none after the last.
    Members -> "{" StructDeclaration?+ % ";" "}";
    #[label("a member")]
    StructDeclaration
        -> "__extension__"* (Specifiers<TypeModifier> StructDeclarator* % "," => () | StaticAssertion);
    StructDeclarator -> (Declarator | Declarator? ":" ConstantExpression) Attribute* => ();

    EnumSpecifier -> "enum" Attribute* (Identifier? "{" Enumerator+ %% "," "}" => () | Identifier => ());
    Enumerator -> name:Identifier Attribute* ("=" ConstantExpression)?
        => scopes.declare(name, Meaning::Object);

    AtomicTypeSpecifier -> "_Atomic" "(" TypeName ")";
    TypeQualifier -> "const" | "restrict" | "volatile" | "_Atomic"
        | "__const__" | "__const" | "__restrict__" | "__restrict" | "__volatile__" | "__volatile"; // GNU
    FunctionSpecifier -> "inline" | "_Noreturn" | "__inline__" | "__inline";
    AlignmentSpecifier -> "_Alignas" "(" (TypeName | ConstantExpression) ")";

    #[label("a declarator")]
    Declarator: Declared<'input>
        -> DirectDeclarator
         | Pointer declared:DirectDeclarator => declared.derive(Derivation::Other);
    DirectDeclarator: Declared<'input>
        -> name:Identifier => Declared::new(name)
         | "(" Attribute* declared:Declarator ")" => declared
         | declared:DirectDeclarator suffix:Suffix => declared.derive(suffix);
    Suffix: Derivation<'input>
        -> ArraySuffix => Derivation::Other
         | IdentifierList => Derivation::Function(Vec::new())
         | Parameters;
    IdentifierList -> "(" NAME+ % "," ")";
    ArraySuffix -> "[" (
          Qualifier* (AssignmentExpression | "*")?
        | "static" Qualifier* AssignmentExpression
        | Qualifier+ "static" AssignmentExpression
    ) "]";
    Pointer -> ("*" #[greedy] Qualifier*)+;
    Qualifier -> TypeQualifier | Attribute;

    Parameters: Derivation<'input> -> "(" scope:(() => scopes.open()) ParameterTypeList? ")"
        => Derivation::Function(scopes.close_and_keep(scope));
    ParameterTypeList -> ParameterDeclaration ("," ParameterDeclaration)* ("," "...")?;
    #[label("a parameter")]
    ParameterDeclaration
        -> Specifiers<DeclarationModifier> name:(name:ParameterDeclarator Attribute* => name)?
        => if let Some(Some(name)) = name { scopes.declare(name, Meaning::Object) };
    // A declarator or an abstract one, which look alike until the place of the name.
    ParameterDeclarator: Option<&'input str>
        -> DirectParameterDeclarator
         | Pointer name:DirectParameterDeclarator? => name.flatten();
    // In `int (T)` the brackets hold parameters if `T` is a type, and else a name (6.7.6.3).
    DirectParameterDeclarator: Option<&'input str>
        -> name:Identifier Suffix* => Some(name)
         | &("(" Attribute* ("*" | "(" | "[" | NAME)) "(" Attribute* name:ParameterDeclarator ")" Suffix* => name
         | AbstractSuffix+ => None;

    #[label("a type")]
    TypeName -> Specifiers<TypeModifier> AbstractDeclarator? => ();
    AbstractDeclarator -> Pointer DirectAbstractDeclarator? | DirectAbstractDeclarator;
    DirectAbstractDeclarator
        -> &("(" Attribute* ("*" | "(" | "[")) "(" Attribute* AbstractDeclarator ")" AbstractSuffix*
         | AbstractSuffix+;
    AbstractSuffix -> ArraySuffix | Parameters => ();

    Initializer -> AssignmentExpression | BracedInitializer;
    // GNU allows empty braces.
    BracedInitializer -> "{" (
          Designation? Initializer
        | &((NAME | TYPE) ":") Identifier ":" Initializer // GNU
    )* %% "," "}";
    Designation -> Designator+ "="
        | Subscript; // GNU
    Designator -> Subscript | "." Identifier;
    Subscript -> "[" Range "]";
    // GNU has ranges of elements and of cases.
    Range -> ConstantExpression ("..." ConstantExpression)?;

    // GNU lets the message be left out.
    StaticAssertion -> "_Static_assert" "(" ConstantExpression ("," STRING+)? ")";

    // Statements. Each that holds others is a scope, and so is each that it holds (6.8.4, 6.8.5).

    #[label("a statement")]
    Statement -> scope:(() => scopes.open())
        (&((NAME | TYPE) ":") Label | CaseLabel)* UnlabeledStatement => scopes.close(scope);
    Label -> Identifier ":";
    CaseLabel -> "case" Range ":" | "default" ":";
    UnlabeledStatement
        -> CompoundStatement | ExpressionStatement | SelectionStatement | IterationStatement
         | JumpStatement
         | AsmStatement; // GNU

    CompoundStatement -> scope:("{" => scopes.open()) LocalLabels* BlockItem* "}" => scopes.close(scope);
    // In GNU, a label may stand before a declaration or at the end of a block.
    #[label("a statement")]
    BlockItem
        -> &((NAME | TYPE) ":") Label
         | CaseLabel
         | "__extension__"? Declaration
         | UnlabeledStatement;
    ExpressionStatement -> Expression? ";";

    SelectionStatement -> scope:(() => scopes.open()) (
          "if" "(" Expression ")" Statement #[greedy] ("else" Statement)?
        | "switch" "(" Expression ")" Statement
    ) => scopes.close(scope);

    IterationStatement -> scope:(() => scopes.open()) (
          "while" "(" Expression ")" Statement
        | "do" Statement "while" "(" Expression ")" ";"
        | "for" "(" (Expression? ";" | "__extension__"? Declaration) Expression? ";" Expression? ")" Statement
    ) => scopes.close(scope);

    JumpStatement
        -> "goto" Identifier ";" | "continue" ";" | "break" ";" | "return" Expression? ";"
         | "goto" "*" Expression ";"; // GNU

    // External definitions

    // GNU allows a spare `;`, and takes a declaration without specifiers to be of an `int`.
    #[label("a declaration")]
    ExternalDeclaration
        -> #[greedy] meaning:Specifiers<DeclarationModifier>?
           (Definition(meaning.unwrap_or(Meaning::Object)) | ";") => ()
         | StaticAssertion ";"
         | "__extension__" ExternalDeclaration // GNU
         | AsmLabel ";"; // GNU

    // A function's definition or a declaration, after the specifiers that both start with. The
    // standard lets any declarator have a body, and declarations before that. A lost `;` would then
    // show only at the next function, so guards look for the parameters.
    Definition(meaning: Meaning)
        -> &(DeclaratorName IdentifierList (")" | AbstractSuffix)* Declaration+ "{")
           declared:NewDeclarator(meaning) scope:(() => scopes.reopen(declared)?)
           Declaration+ CompoundStatement => scopes.close(scope)
         | &(DeclaratorName "(") declared:NewDeclarator(meaning) (
              scope:(() => scopes.reopen(declared)?) CompoundStatement => scopes.close(scope)
            | MoreDeclarators(meaning) ";" => ()
           )
         | NewDeclarator(meaning) MoreDeclarators(meaning) ";" => ();
    DeclaratorName -> ("*" | "(" | Qualifier)* Identifier ")"*;
    MoreDeclarators(meaning: Meaning) -> DeclaratorEnd ("," Attribute* InitDeclarator(meaning))*;

    // The rest is GNU.

    Attribute -> ("__attribute__" | "__attribute") "(" "(" AttributeItem?+ % "," ")" ")";
    AttributeItem -> (Identifier | TypeQualifier) ("(" (TYPE | AssignmentExpression)* % "," ")")?;

    Builtin
        -> ("__builtin_va_arg" | "__builtin_convertvector") "(" AssignmentExpression "," TypeName ")"
         | "__builtin_offsetof" "(" TypeName "," Identifier (("." | "->") Identifier | "[" Expression "]")* ")"
         | "__builtin_types_compatible_p" "(" TypeName "," TypeName ")";

    LocalLabels -> "__label__" Identifier+ % "," ";";

    Asm -> "__asm__" | "__asm";
    AsmLabel -> Asm "(" STRING+ ")";
    AsmStatement -> Asm (TypeQualifier | FunctionSpecifier | "goto")* "(" STRING+
        (":" AsmOperand* % "," (":" AsmOperand* % "," (":" (STRING+)* % "," (":" Identifier* % ",")?)?)?)?
        ")" ";";
    AsmOperand -> ("[" Identifier "]")? STRING+ "(" Expression ")";
}
