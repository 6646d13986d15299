ll1::grammar! {
    token NAME = "[a-z]+";
    token TYPE from NAME if text.len() > 1;
    token LONG from TYPE if text.len() > 9;
    token LOST from WORD if true;
    token RULE from Start if true;
    token SELF from SELF if true;

    Start -> NAME | TYPE | LONG | LOST | RULE | SELF;
}

fn main() {}
