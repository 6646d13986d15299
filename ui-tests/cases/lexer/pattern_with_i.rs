ll1::grammar! {
    token HEX = "0x[0-9a-f]+"i;
    S -> HEX;
}

fn main() {}
