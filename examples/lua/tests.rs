use super::*;

fn errors(text: &str) -> Vec<String> {
    check(text.as_bytes(), Output::Quiet).err().unwrap_or_default()
}

/// The expression, with brackets round each use of an operator.
fn grouping(expression: &str) -> String {
    let text = format!("return {expression}");
    let tree = grammar::parse(&text).unwrap();
    let is_operation = |node: ll1::Node| node.name() == "Exp" && node.children().count() > 1;
    let pieces = tree.root().walk().map(|visit| match visit {
        ll1::Visit::Enter(node) if is_operation(node) => "(",
        ll1::Visit::Leave(node) if is_operation(node) => ")",
        ll1::Visit::Token(token) if token.text() != "return" => token.text(),
        _ => "",
    });
    pieces.collect()
}

const VALID: &[&str] = &[
    "",
    ";; do end return;",
    "a, b.c, (d)[1], e().f = 1, 2",
    "f 'x' {1} [[y]] :m(2) .n(); (g)()",
    "local a <const>, b <close> = 1, nil",
    "for i = 1, 2, 3 do break end for k, v in pairs(t) do end",
    "while a do if b then break elseif c then else end end",
    "repeat local x = 1 until x",
    "function a.b:c(d, e, ...) return ... end local function f(...) end",
    "t = {a = 1; [2] = 3, b, c == 4, d.e,}",
    "goto done; local x; ::done:: ;",
    "::top:: do goto top end",
    "local x <const> = 1; do local x; x = 2 end; function f(x) x = 3 end",
    "x = 0xe+1 + 0x.8p-1 + 1. + .5e3 + 3 .. 4",
    "x = '\\z  \n \\255\\0659\\x7f\\u{7FFFFFFF}\\\r\n' .. [==[ ]] ]=] ]==]",
    "--[==[ ]] \n ]==] x = 1 --[= not long\n--",
    "#!/usr/bin/lua\nreturn",
    "\u{feff}# comment\r\nx = 'é'",
];

const INVALID: &[&str] = &[
    "x",
    "f() = 1",
    "(a) = 1",
    "a.b:c = 1",
    "a, f() = 1",
    "return 1; x = 1",
    "x = 1..2",
    "x = 1y = 2",
    "x = 0x",
    "x = '\\256'",
    "x = '\\q'",
    "x = '\\u{80000000}'",
    "x = 'a\nb'",
    "x = [=[ ]]",
    "--[[ unclosed",
    "function f(a,) end",
    "function f(..., a) end",
    "t = {,}",
    "t = {a.b = 1}",
    "for a, b = 1, 2 do end",
    "é = 1",
    "x = 1\n#!/usr/bin/lua",
];

#[test]
fn accepts_valid_programs() {
    for text in VALID {
        assert_eq!(errors(text), [""; 0], "{text:?}");
    }
}

#[test]
fn rejects_invalid_programs() {
    for text in INVALID {
        assert!(!errors(text).is_empty(), "{text:?}");
    }
}

#[test]
fn checks_scopes() {
    let cases = [
        ("while a do f(function() break end) end", "1:25: break outside a loop"),
        ("function f(a) return ... end", "1:22: cannot use `...` outside a vararg function"),
        ("goto a; do ::a:: end", "1:6: no visible label `a` for goto"),
        ("goto a; local x; ::a:: f()", "1:6: goto `a` jumps into the scope of `x`"),
        ("repeat goto a; local x; ::a:: until x", "1:13: goto `a` jumps into the scope of `x`"),
        ("::a:: do ::a:: end", "1:12: the label `a` is already defined"),
        ("local x <const> = 1\nfunction f() x = 2 end", "2:14: cannot assign to the constant `x`"),
        ("local x <static>", "1:10: unknown attribute `static`"),
    ];
    for (text, error) in cases {
        assert_eq!(errors(text), [error]);
    }
}

#[test]
fn operators_group_as_the_manual_says() {
    assert_eq!(grouping("a-b-c..d..e"), "(((a-b)-c)..(d..e))");
    assert_eq!(grouping("-a^-b^c*d"), "((-(a^(-(b^c))))*d)");
    assert_eq!(grouping("a<b|c~~d&e<<f"), "(a<(b|(c~((~d)&(e<<f)))))");
}

#[test]
fn a_bracket_on_the_next_line_goes_on_with_a_call() {
    let tree = grammar::parse("a = b + c\n(print or io.write)('done')").unwrap();
    assert_eq!(tree.view::<grammar::ast::Chunk>().block().stats().len(), 1);
}

#[test]
fn reports_every_error() {
    let errors = errors("#!lua\nif a b() end\nx = 1\ny = {1 2}\nz = 3\nwhile do end\n");
    let places: Vec<_> = errors.iter().map(|error| error.split(' ').next().unwrap()).collect();
    assert_eq!(places, ["2:6:", "4:8:", "6:7:"], "{errors:#?}");
}

#[test]
fn strings_and_comments_may_hold_any_bytes() {
    assert_eq!(check(b"x = 'caf\xe9' -- \xff\x00", Output::Quiet), Ok(None));
}

#[test]
fn limits_nesting() {
    let nested = |open: &str, close: &str, n| format!("x = {}1{}", open.repeat(n), close.repeat(n));
    for (open, close) in [("(", ")"), ("{", "}"), ("f(", ")"), ("t[", "]")] {
        assert_eq!(errors(&nested(open, close, 1000)), [""; 0], "{open}");
        assert_eq!(errors(&nested(open, close, 20_000)).len(), 1, "{open}");
    }
}

#[test]
fn long_chains_are_no_nesting_and_take_linear_time() {
    let chain = |link: &str| link.repeat(20_000);
    let text = format!(
        "if a then {} x = a{} {} end",
        chain("elseif a then "),
        chain(".b()"),
        chain("..a")
    );
    assert_eq!(errors(&text), [""; 0]);
}
