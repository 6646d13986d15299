//! A suggested rule, pasted into a text of any dialect, is read without a word and mends it.

use super::Analysed;

#[test]
fn suggestions_follow_the_dialect() {
    for (attribute, rule, rest) in [
        ("#![ebnf(iso)]", "my list = 'a', {'x'}, 'b' | 'a', ['y'], '\\';", "other = 'z';"),
        ("#![ebnf(w3c)]", "list ::= 'a' [xy]* 'b' | 'a' #x5C? 'c'", "other ::= 'z'"),
        ("", "list : 'a' 'x'* 'b' | 'a' 'y'? 'c' ;", "other : 'z' ;"),
        ("", "list : A B | A C ;", "other : Z ;"),
        ("", "list := a [0-2] | a c", "other := z"),
        ("#![ebnf]", "list = 'a' 'x'+ 'b' | 'a' '0'..'2' .", "other = 'z' ."),
    ] {
        let source = |rule: &str| format!("{attribute} r#\"{rule}\n{rest}\"#");
        let message = Analysed::new(&source(rule)).problems().remove(0).message;
        let (_, after) = message.split_once("with this:\n").expect(&message);
        let lines: Vec<_> = after.lines().take_while(|line| line.starts_with(' ')).collect();
        let mended = source(&lines.join("\n"));
        let (_, _, report) = crate::testing::grammar(&mended);
        assert!(report.problems.is_empty(), "{mended}\n{report:?}");
        assert!(Analysed::new(&mended).conflicts.is_empty(), "{mended}");
    }
}
