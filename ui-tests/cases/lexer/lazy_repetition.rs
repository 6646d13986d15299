ll1::grammar! {
    token TEXT = r"'.*?'";
    S -> TEXT;
}

fn main() {}
