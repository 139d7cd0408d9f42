//! The operator table, with values worked out from the language's rules. Executables and the
//! interpreter share the runtime, so comparing them with each other cannot catch a wrong entry.

use crate::support::Script;

const OPERATORS: [&str; 8] = ["+", "-", "*", "/", "<", ">", "=", "!="];

/// Two operands, then each operator's result as speech shows it: `T`, `F` and `U` stand for true,
/// false and Undefined.
const TABLE: &[(&str, &str, [&str; 8])] = &[
    (r#""abcab""#, r#""ab""#, ["abcabab", "c", "T", "T", "F", "T", "F", "T"]),
    (r#""aabb""#, r#""ab""#, ["aabbab", "ab", "F", "F", "F", "T", "F", "T"]),
    (r#""aaa""#, r#""aa""#, ["aaaaa", "a", "T", "T", "F", "T", "F", "T"]),
    (r#""ab""#, r#""""#, ["ab", "ab", "T", "T", "F", "T", "F", "T"]),
    (r#""""#, r#""""#, ["", "", "T", "T", "F", "F", "T", "F"]),
    (r#""é猫""#, r#""abc""#, ["é猫abc", "é猫", "F", "F", "T", "F", "F", "T"]),
    (r#""40""#, "40", ["4040", "", "T", "T", "F", "F", "T", "F"]),
    (r#""80""#, "40", ["8040", "80", "F", "F", "F", "F", "F", "T"]),
    ("-101", r#""1""#, ["-1011", "-0", "F", "T", "F", "T", "F", "T"]),
    (r#""true""#, "True", ["truetrue", "", "T", "T", "F", "F", "T", "F"]),
    ("False", r#""fa""#, ["falsefa", "lse", "T", "F", "F", "T", "F", "T"]),
    (r#""null""#, "Null", ["nullnull", "", "T", "T", "F", "F", "T", "F"]),
    ("Null", r#""l""#, ["nulll", "nu", "F", "T", "F", "T", "F", "T"]),
    ("Null", "Null", ["U", "U", "U", "U", "U", "U", "T", "F"]),
    ("Null", "1", ["U"; 8]),
    ("0", "Null", ["U"; 8]),
    ("Null", "False", ["U"; 8]),
    ("True", "Null", ["U"; 8]),
    ("7", "2", ["9", "5", "14", "3", "F", "T", "F", "T"]),
    ("-7", "2", ["-5", "-9", "-14", "-3", "T", "F", "F", "T"]),
    ("7", "-3", ["4", "10", "-21", "-2", "F", "T", "F", "T"]),
    ("5", "0", ["5", "5", "0", "U", "F", "T", "F", "T"]),
    ("3", "3", ["6", "0", "9", "1", "F", "F", "T", "F"]),
    ("2147483647", "2", ["-2147483647", "2147483645", "-2", "1073741823", "F", "T", "F", "T"]),
    ("-2147483648", "-1", ["2147483647", "-2147483647", "-2147483648", "-2147483648", "T", "F", "F", "T"]),
    ("1", "True", ["2", "0", "U", "U", "F", "F", "T", "F"]),
    ("5", "False", ["5", "5", "U", "U", "F", "T", "F", "T"]),
    ("True", "3", ["4", "-2", "U", "U", "T", "F", "F", "T"]),
    ("True", "True", ["T", "T", "F", "U", "U", "U", "T", "F"]),
    ("True", "False", ["F", "T", "T", "U", "U", "U", "F", "T"]),
    ("False", "True", ["F", "T", "T", "U", "U", "U", "F", "T"]),
    ("False", "False", ["F", "F", "F", "U", "U", "U", "T", "F"]),
];

/// Plays `definitions`, then what `compute` gives for each entry, which must leave its result in `#(r)`.
fn check_table(definitions: &str, compute: impl Fn(&str, &str, &str) -> String) {
    let (mut source, mut expected) = (definitions.to_owned(), String::new());
    for (row, (left, right, results)) in TABLE.iter().enumerate() {
        for (operator, result) in OPERATORS.into_iter().zip(results) {
            source += &format!("{} DT:[-|\"{row} {operator} #(r)\"];\n", compute(left, operator, right));
            let result = match *result {
                "T" => "true",
                "F" => "false",
                "U" => "Undefined",
                other => other,
            };
            expected += &format!("{row} {operator} {result}\n");
        }
    }
    assert_eq!(Script::new(source).play().stdout, expected);
}

#[test]
fn on_literals() {
    check_table("", |left, operator, right| format!("Set #(r) = {left} {operator} {right};"));
}

#[test]
fn in_loops_where_types_are_known() {
    check_table("", |left, operator, right| {
        format!("Set #(a) = {left}; Loop For 2: #(i) ( Set #(r) = #(a) {operator} {right}; );")
    });
}

#[test]
fn in_place() {
    check_table("", |left, operator, right| {
        format!(
            "Set #(b) = {right}; Loop For 2: #(i) ( Set #(r) = {left}; Set #(r) = #(r) {operator} #(b); );"
        )
    });
}

#[test]
fn in_loops_where_types_are_unknown() {
    let frames = OPERATORS.map(|operator| {
        format!("Frame:[\"{operator}\"]< Loop For 2: #(i) ( Set #(r) = #(a) {operator} #(b); ); >;\n")
    });
    check_table(&frames.concat(), |left, operator, right| {
        format!("Set #(a) = {left}; Set #(b) = {right}; PlayFrame:[\"{operator}\"];")
    });
}
