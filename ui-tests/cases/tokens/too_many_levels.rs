ll1::grammar! {
    #[precedence(
        left "0"; left "1"; left "2"; left "3"; left "4"; left "5"; left "6"; left "7";
        left "8"; left "9"; left "10"; left "11"; left "12"; left "13"; left "14"; left "15";
        left "16"; left "17"; left "18"; left "19"; left "20"; left "21"; left "22"; left "23";
        left "24"; left "25"; left "26"; left "27"; left "28"; left "29"; left "30"; left "31";
        left "32"; left "33"; left "34"; left "35"; left "36"; left "37"; left "38"; left "39";
        left "40"; left "41"; left "42"; left "43"; left "44"; left "45"; left "46"; left "47";
        left "48"; left "49"; left "50"; left "51"; left "52"; left "53"; left "54"; left "55";
        left "56"; left "57"; left "58"; left "59"; left "60"; left "61"; left "62"; left "63";
        left "64";
    )]
    E -> "1";
}

fn main() {}
