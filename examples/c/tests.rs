use super::*;

fn errors(text: &str) -> Vec<String> {
    check(text.as_bytes(), Output::Quiet).err().unwrap_or_default()
}

/// Each is valid only if every `T` is read as what it is at its place. `T` starts out as a type.
pub const SCOPED: &[&str] = &[
    "void f(void) { T * x; x = 0; }",
    "void f(void) { int T = 1, x = 2; T * x + 1; }",
    "void f(void) { { int T; T = 1; } T x; }",
    "void f(void) { { typedef char U; U u; } int U; U = 1; }",
    "void f(void) { T T = sizeof(T + 1), x = T; }",
    "void f(void) { int T[sizeof(T *)], x = T[0]; }",
    "void f(void) { int x; { typedef int x, y[sizeof(x *)]; } x = 1; }",
    "void f(void) { unsigned T; T = 1; } void g(void) { const T x; }",
    "void f(void) { struct s { int a; } T; T.a = 1; }",
    "void f(void) { _Atomic(int) T; T = 1; } _Atomic T x;",
    "void f(void) { int typedef U; U u; }",
    "void f(void) { enum { T = sizeof(T *), U = T + 1 }; int x = T; } T y;",
    "void f(void) { int x = (enum { T })0 + T; }",
    "void f(void) { struct { enum { T } e; } s; s.e = T; }",
    "struct T { T T; unsigned : 1; const T : 2; T x; } s; int f(void) { return s.T + (&s)->T; }",
    "void f(void) { goto T; T: ; T x; }",
    "void f(void) { if (1) T: ; }",
    "void f(int T, int x[T]); T y;",
    "void f(T T) { T = 1; } T y;",
    "void f(int (T), T x);",
    "void f(int (*T), int x[T[0]]);",
    "void f(int (x)) { x = 1; }",
    "int (*f(T T))(T x) { T = 1; return 0; }",
    "int (*f(int x))(int T) { T y; return 0; }",
    "void (f)(enum { T } e) { e = T; } T y;",
    "void f(void) { for (int T = 0; T < 1; T++) ; T x; }",
    "void f(void) { for (int T;;) if (1) ; T x; }",
    "void f(void) { if (sizeof(enum { T })) T + 1; else T + 2; T x; }",
    "void f(void) { if (1) (enum { T })0; else (T)0; T x; }",
    "void f(void) { do (enum { T })0; while ((T)0); }",
    "void f(void) { while (sizeof(enum { T })) T + 1; switch ((T)0) ; }",
    "int f(a, b) T a; char *b; { T c; return a; } int (*g(a))(T) int a; { return 0; }",
    "int f(void) { return (T){1} + sizeof(T){2} + (T)-1 + ({ int T = 1; (T) * 2; }) + (T)3; }",
];

pub const VALID: &[&str] = &[
    "",
    "int a, *b, c[2][3], (*d)(void), *(*e[2])(int, ...), f();",
    "void f(int n, int a[static const 1], int b[const static n], int c[*], int [], int (*)[n]);",
    "int a[] = { [1] = 2, 3, }; struct s { int x[2]; } b = { .x[1] = 1 };",
    "_Static_assert(sizeof(int (*)(char (*)[2])) > 1, \"a\" \"b\"); _Alignas(8) _Thread_local int x;",
    "int x = _Generic(1, char *: 0, default: _Alignof(long long));",
    "struct s { union { int a; }; int b : 3; _Static_assert(1, \"\"); }; enum e { A, B = 2, };",
    "double x[] = { 1., .5e-3f, 0x1.p+2L, 017u, 0xFFull, 'a', L'\\x41', '\\'' }; char *s = u8\"\\u00e9\";",
    "int f(int x) { switch (x) { case 1: default: do x--; while (x); } return x <<= x ? x, 1 : 2, 3; }",
    "int x<:2:> = <% 1 << 2, sizeof \"<%\" %>; /* ' */ int y<::> = <%1%>; int \\u00e9, é$;",
    "# 1 \"a.c\"\n#pragma pack(1)\nint x; // the end",
    "extern int f(const char *__restrict s, ...) __asm__(\"g\") __attribute__((nonnull(1), const));",
    "__extension__ typedef struct __attribute__((packed)) { __extension__ long long a; } P;",
    "void f(__builtin_va_list v) { __typeof__(1) x = __builtin_va_arg(v, int); __extension__ x; }",
    "void f(int x) { __asm__ volatile(\"\" : \"+r\"(x) : : \"memory\"); void *p = &&a; goto *p; a: }",
    "void (__attribute__((noreturn)) *p)(void (__attribute__((noreturn)) *)(void));",
    "static x; main() { switch (x) { case 1 ... 2: __attribute__((fallthrough)); default:; } };",
];

/// With `T` as a type.
pub const INVALID: &[&str] = &[
    "int x = T;",
    "void f(void) { T = 1; }",
    "void f(void) { int T; T x; }",
    "void f(T T, T x);",
    "void f(int T) { T x; }",
    "void f(void) { enum { T }; T x; }",
    "void f(void) { for (int T;;) { T x; } }",
    "void f(void) { { typedef int U; } U x; }",
    "int _Atomic (x);",
    "int x { };",
    "int x[2] { 1, 2 };",
    "int (*f)(void) { }",
    "int x int y;",
    "int f(int a,);",
    "int f(a, T);",
    "struct s { static int a; };",
    "struct s { int a; } int b;",
    "enum e { };",
    "int x = (static int)1;",
    "int x = 1 +;",
    "int x = 08;",
    "int x = 0xe+1;",
    "int x = 1lul;",
    "int x = '';",
    "char *s = \"a;\n",
    "char *s = \"\\x\";",
    "void f(void) { if (1) int x; }",
    "void f(void) { else; }",
    "void f(void) { do ; while (0) }",
    "void f(void) { for (;) ; }",
    "void f(void) { /* open",
];

pub fn after_typedef(text: &str) -> String {
    format!("typedef int T;\n{text}")
}

#[test]
fn accepts_valid_programs() {
    for text in SCOPED.iter().chain(VALID).map(|text| after_typedef(text)) {
        assert_eq!(errors(&text), [""; 0], "{text}");
        let text = digraphs::respell(&text);
        let tree = grammar::parse(&text, &mut Scopes::new()).unwrap();
        let recovered = grammar::recover(&text, &mut Scopes::new());
        assert_eq!(recovered.errors, [], "{text}");
        assert_eq!(recovered.tree.to_string(), tree.to_string(), "{text}");
    }
}

#[test]
fn rejects_invalid_programs() {
    for text in INVALID {
        let errors = errors(&after_typedef(text));
        assert!(matches!(&errors[..], [only] if only.starts_with("2:")), "{text}: {errors:?}");
    }
}

#[test]
fn a_name_decides_between_a_product_and_a_pointer() {
    let has_product = |text: &str| {
        let tree = grammar::parse(text, &mut Scopes::new()).unwrap();
        tree.root().descendants().any(|node| node.name() == "BinaryOperator")
    };
    assert!(!has_product("typedef int a; void f(int b) { { a * b; } }"));
    assert!(has_product("typedef int a; void f(int a, int b) { a * b; }"));
}

#[test]
fn reports_every_error_and_goes_on_declaring_types() {
    let text = "\
typedef unsigned lnog A;
typedef A B
int f(B b) {
    whlie (b) { b--; }
    typedef B C;
    C c = (C)b +;
    C d = c;
    retrun c;
}
B last;
";
    let errors = errors(text);
    let expected = [
        ("1:23:", r#"did you mean "long"?)"#),
        ("3:1:", r#"(missing ";" at 2:12)"#),
        ("4:15:", r#"did you mean "while"?)"#),
        ("6:17:", "(missing an expression)"),
        ("8:12:", r#"did you mean "return"?)"#),
    ];
    assert_eq!(errors.len(), expected.len(), "{errors:#?}");
    for (error, (place, advice)) in errors.iter().zip(expected) {
        assert!(error.starts_with(place) && error.ends_with(advice), "{error}");
    }
}

#[test]
fn says_that_a_file_is_not_preprocessed() {
    let errors = errors("#include <stdio.h>\nint x;");
    assert!(errors[0].contains("directive for the preprocessor"), "{errors:?}");
}

#[test]
fn limits_nesting_but_not_length() {
    let body = |text: String| format!("int f(int x) {{ {text}; }}");
    for piece in ["x + ", "x = ", "x, ", "if (x) ; else ", "case 1: ", "x ? x : "] {
        assert_eq!(errors(&body(piece.repeat(5000) + "x")), [""; 0], "{piece}");
    }
    for (open, close) in [("(", ")"), ("{", ";}"), ("x[", "]")] {
        let errors = errors(&body(open.repeat(5000) + "x" + &close.repeat(5000)));
        assert!(errors[0].contains("nested too deeply"), "{errors:?}");
    }
}

#[test]
fn recovers_under_deep_nesting() {
    let text = format!("int x = {}b b{};", "(a + ".repeat(1000), ")".repeat(1000));
    let errors = grammar::recover(&text, &mut Scopes::new()).errors;
    assert_eq!(Vec::from_iter(errors.iter().map(ll1::Error::column)), [5011]);
}
