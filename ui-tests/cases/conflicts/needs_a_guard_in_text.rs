ll1::grammar!(
    "Element -> < a > Content < / a >;
     Content -> Element Content | ε"
);

fn main() {}
