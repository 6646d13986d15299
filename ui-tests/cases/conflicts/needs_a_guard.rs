ll1::grammar! {
    token ID = "[a-z]+";
    
    Element -> "<" ID ">" Element* "<" "/" ID ">";
}

fn main() {}
