ll1::grammar! {
    token NAME = "[a-z]+";
    contextual token HEX = "[a-f]+";
    contextual token LINE_END = "\n";
    S -> (NAME | HEX) LINE_END;
}

fn main() {}
