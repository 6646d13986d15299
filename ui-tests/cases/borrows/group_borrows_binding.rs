ll1::grammar! {
    S: usize -> a:A view:("+" => a.as_str()) ";" => view.len();
    A: String -> text:"a" => text.into();
}

fn main() {}
