ll1::rules! {
    pub(crate) conditions {
        If -> "if" "c" "then" Stmt Else;
        Else -> "else" Stmt | ();
    }

    pub(crate) mistyped {
        Bit: u8 -> "0" => 0 | "1" => "one";
    }
}
