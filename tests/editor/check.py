#!/usr/bin/env python3
"""Drives a real rust-analyzer over a small grammar, as an editor would.

    tests/editor/check.py [path/to/rust-analyzer]

The toolchain on PATH needs its `rust-src`. In the strings below, `^` marks the cursor.
"""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
from lsp import Server

CHECKOUT = Path(__file__).resolve().parents[2]

SOURCE = """\
pub mod lang;
pub mod split;
pub struct Point { pub across: i64 }
macro_rules! items { ($($any:tt)*) => { $($any)* } }
items! { fn control(number: u8) -> u8 { number } }
ll1::grammar! {
    token NUM = r"[0-9]+";
    token NAME = r"[a-z]+";

    /// A sum of atoms.
    #[precedence(left "+")]
    Expr: i64 -> lhs:Expr "+" rhs:Expr => lhs + rhs.abs() + lhs
               | Atom;
    Atom: i64 -> digits:NUM => digits.parse()?
               | "@" spot:Spot => spot.across
               | "[" all:List<Atom> "]" => { all.push(0); all.iter().sum() }
               | "(" Expr ")";
    Spot: Point -> word:NAME => Point { across: word.len() as i64 };
    List<X>: Vec<X> -> X* % ",";
}
"""

SPLIT = """\
ll1::rules! { numbers { token NUM: u8 = r"[0-9]+"; Number: u8 -> n:NUM => n + *offset; } }
ll1::grammar! {
    #![reports(errors)]
    use numbers;
    context offset: &u8;
    #[fallback(*offset)]
    Pair: u8 -> first:Number "," Number => { errors.add(span, "odd"); first };
}
"""

# Beside the crate's root lies a file of the same name, with a conflict.
FILES = {
    "src/lib.rs": SOURCE,
    "src/split.rs": SPLIT,
    "src/rules.bnf": "Decoy -> a | a b\n",
    "src/lang/mod.rs": 'll1::grammar! { Top -> Meant; include "rules.bnf"; }\n',
    "src/lang/rules.bnf": "Meant -> x Meant | y\n",
}

CONFLICT = SOURCE.replace('| "(" Expr ")"', '| "(" Expr ")" | "(" ")" => 0')


class Editor:
    def __init__(self, server, path):
        self.server = server
        self.uri = path.as_uri()
        self.text = path.read_text()
        self.version = 0
        document = {"uri": self.uri, "languageId": "rust", "version": 0, "text": self.text}
        server.notify("textDocument/didOpen", {"textDocument": document})

    def show(self, text):
        self.text = text
        self.version += 1
        document = {"uri": self.uri, "version": self.version}
        change = {"textDocument": document, "contentChanges": [{"text": text}]}
        self.server.notify("textDocument/didChange", change)

    def position(self, marked):
        before = self.text[: self.text.index(marked.replace("^", "")) + marked.index("^")]
        return {"line": before.count("\n"), "character": len(before.split("\n")[-1])}

    def ask(self, method, marked, **more):
        params = {"textDocument": {"uri": self.uri}, "position": self.position(marked), **more}
        return self.server.request(f"textDocument/{method}", params)

    def goes_to(self, use, definition):
        found = [place["range"]["start"] for place in self.ask("definition", use) or []]
        return self.position(definition) in found, found

    def hover_shows(self, marked, *parts):
        text = (self.ask("hover", marked) or {}).get("contents", {}).get("value", "")
        return all(part in text for part in parts), text

    def renames(self, marked, old, new):
        answer = self.ask("rename", marked, newName=new) or {}
        edits = [edit for change in answer.get("documentChanges", []) for edit in change["edits"]]
        edits.sort(key=lambda edit: -edit["range"]["start"]["character"])
        lines = self.text.split("\n")
        for edit in edits:
            start, end = edit["range"]["start"], edit["range"]["end"]
            line = lines[start["line"]]
            lines[start["line"]] = line[: start["character"]] + edit["newText"] + line[end["character"] :]
        text = "\n".join(lines)
        return text == re.sub(rf"\b{old}\b", new, self.text), text

    def offers(self, old, typed, label):
        """Types over `old`, and asks for completions."""
        whole = self.text
        self.show(whole.replace(old, typed.replace("^", "")))
        answer = self.ask("completion", typed) or {"items": []}
        self.show(whole)
        labels = [item["label"] for item in answer["items"]]
        return any(re.match(rf"{label}\b", found) for found in labels), labels[:20]

    def errors(self):
        report = self.server.request("textDocument/diagnostic", {"textDocument": {"uri": self.uri}})
        return [item["message"] for item in report["items"] if item["severity"] <= 2]


def checks(server, root):
    """Yields the name of each check, and whether it held with what was seen."""
    editor = Editor(server, root / "src/lang/mod.rs")
    errors = editor.errors()
    yield "include in a module", (errors == [], errors)
    yield "hover over an included rule", editor.hover_shows("-> M^eant", 'FIRST:  "x" "y"')

    editor = Editor(server, root / "src/split.rs")
    errors = editor.errors()
    yield "no false errors with a part", (errors == [], errors)
    yield "hover over a part's rule", editor.hover_shows("first:N^umber", "FIRST:  NUM")
    yield "hover over a binding beside a part", editor.hover_shows("; f^irst }", "first: u8")
    yield "go to the context", editor.goes_to("(*o^ffset)", "^offset: &u8")

    editor = Editor(server, root / "src/lib.rs")
    yield "go to a binding", editor.goes_to("=> d^igits", "^digits:NUM")
    yield "hover over a binding's use", editor.hover_shows("=> d^igits", "digits: &")
    yield "hover over a binding", editor.hover_shows("s^pot:Spot", "spot: Point")
    yield "rename a binding", editor.renames("l^hs:Expr", "lhs", "left_side")
    yield "rename a binding from its use", editor.renames("=> d^igits", "digits", "text")
    yield "go to a rule", editor.goes_to("| A^tom;", "^Atom: i64")
    yield "go to a generic rule", editor.goes_to("L^ist<Atom>", "^List<X>")
    yield "go to a token", editor.goes_to("digits:N^UM", "^NUM =")
    sets = ['FIRST:  NUM "@" "[" "("', 'FOLLOW: "+" ")" $']
    yield "hover over a rule", editor.hover_shows('"(" E^xpr', "A sum of atoms.", *sets)
    yield "hover over a token", editor.hover_shows("digits:N^UM", "[0-9]+")
    yield "rename a rule", editor.renames("A^tom: i64", "Atom", "Operand")
    yield "rename a token", editor.renames("word:N^AME", "NAME", "WORD")
    errors = editor.errors()
    yield "no false errors", (errors == [], errors)

    editor.show(SOURCE.replace("{ number }", '{ let _: u8 = (""); number }'))
    if editor.errors():
        editor.show(SOURCE.replace("=> spot.across", "=> spot"))
        errors = editor.errors()
        yield "a wrong type is shown", (any("Point" in error for error in errors), errors)
    else:
        print("skipped wrong types: this server shows none in a macro call")

    editor.show(CONFLICT)
    errors = editor.errors()
    yield "a conflict is shown", (any("FIRST/FIRST" in error for error in errors), errors)
    yield "with no false line", (not any("line 1:" in error for error in errors), errors)
    yield "hover beside a conflict", editor.hover_shows('"(" E^xpr', *sets)
    yield "go to a binding beside a conflict", editor.goes_to("=> d^igits", "^digits:NUM")

    # The rust-analyzer of Rust 1.88 fails this, whatever the macro.
    if not editor.offers("{ number }", "{ num^ }", "number")[0]:
        print("skipped completion: this server has none in a macro call that stands among items")
        return
    yield "complete beside a conflict", editor.offers("=> spot.across", "=> spot.^", "across")
    editor.show(SOURCE)
    yield "complete a binding", editor.offers("=> digits.parse()?", "=> dig^", "digits")
    yield "complete after an operator", editor.offers("lhs + rhs.abs() + lhs", "lhs + ^", "rhs")
    yield "complete an empty action", editor.offers("NUM => digits.parse()?", "NUM => ^", "digits")
    yield "complete a last action", editor.offers("=> Point { across: word.len() as i64 };", "=> ^;", "word")
    yield "complete a field", editor.offers("=> spot.across", "=> spot.^", "across")
    yield "complete a rule", editor.offers('"(" Expr ")"', '"(" Ex^ ")"', "Expr")


def make_crate(root):
    for name, text in FILES.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    (root / "Cargo.toml").write_text(
        '[package]\nname = "edited"\nedition = "2024"\n\n'
        f"[dependencies]\nll1 = {{ path = '{CHECKOUT / 'runtime'}' }}\n\n[workspace]\n"
    )
    shutil.copy(CHECKOUT / "Cargo.lock", root)


def main():
    os.environ.setdefault("CARGO_TARGET_DIR", str(CHECKOUT / "target/editor"))
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder).resolve()
        make_crate(root)
        options = {"checkOnSave": False, "cachePriming": {"enable": False}}
        server = Server(sys.argv[1:] or ["rust-analyzer"], root, options)
        try:
            server.wait_until_loaded()
            failures = 0
            for name, (holds, seen) in checks(server, root):
                print(f"ok      {name}" if holds else f"FAILED  {name}: {seen!r}", flush=True)
                failures += not holds
        finally:
            server.stop()
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
