mod left_recursive {
    ll1::grammar! {
        S -> &(Item "=") Item "=" "x" | "y";
        Item -> S "!" | "z";
    }
}

mod always_holds {
    ll1::grammar! {
        S -> &(Name*) Name "=" | "x";
        Name -> "x" | "y";
    }
}

mod never_holds {
    ll1::grammar! {
        S -> &(Name+ ":") Name "=" | Name;
        Name -> "x" | "y";
    }
}

mod hides {
    ll1::grammar! {
        S -> &(Name ","?) Name "=" | Name ":";
        Name -> "x" | "y";
    }
}

mod binds {
    ll1::grammar! {
        S -> &(n:"x"+ "=") "x"+ "=" | "x";
    }
}

mod acts {
    ll1::grammar! {
        S -> &("x"+ => ()) "x"+ "=" | "x";
    }
}

mod never_holds_after_a_list {
    ll1::grammar! {
        S -> &("x"+ ":") "x"+ "=" | "x";
    }
}

mod never_holds_after_nesting {
    ll1::grammar! {
        S -> &("(" S* % "," ")" "=>") "(" S* % "," ")" "->" S | "(" S ")" | "x";
    }
}

mod hides_after_nesting {
    ll1::grammar! {
        S -> &("(" S ")") "(" S ")" "->" S | "(" S ")" | "x";
    }
}

fn main() {}
