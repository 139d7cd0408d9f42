//! What each pass makes of a small script, as `--emit ir` prints it.

use std::path::Path;

use crate::lang::{self, Goal, Product};
use crate::source::Overlay;

fn optimised(source: &str) -> String {
    let path = Path::new("script.aacs");
    let files = Overlay::default().with(path, source);
    let Some(Product::Program(mut program)) = lang::analyse(&files, path, None, Goal::Program, &[]).product
    else {
        panic!("the script does not compile")
    };
    super::optimise(&mut program);
    program.to_string()
}

/// Keeps the script beside its IR in `snapshots`.
macro_rules! snapshots {
    ($($name:ident: $source:literal;)*) => {$(
        #[test]
        fn $name() {
            let text = format!("{}\n---\n{}", $source.trim(), optimised($source));
            insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(text);
            });
        }
    )*};
}

snapshots! {
    dialogue_is_one_instruction: r#"
DT:["Usher"|"All rise."]; Break; PlaySound:["Gavel"]; DT:["Judge"|"Be seated."];"#;

    unplayed_frames_are_pruned: r#"
Frame:["Used"]< DT:[-|"a"]; >;
Frame:["Unused"]< DT:[-|"b"]; >;
PlayFrame:["Used"|"Used"];"#;

    frames_played_once_are_moved: r#"
Frame:["One"]< Set #(n) = 1; PlayFrame:["Two"]; >;
Frame:["Two"]< DT:[-|"n"]; >;
PlayFrame:["One"];
Set #(n) = 2;"#;

    types_follow_the_flow: r#"
Set #(x) = 1;
Set #(half) = #(x) / 2;
GenerateRandom:["x"|0|9];
Set #(ratio) = 10 / #(x);
If #(x) > 4 ( Set #(x) = "many"; );
Set #(y) = #(x) + 1;"#;

    types_pass_through_frames: r#"
Frame:["Name"]< Set #(a) = "text"; >;
Set #(a) = 1; Set #(b) = 2;
PlayFrame:["Name"|"Name"];
Set #(c) = #(a) + 1; Set #(d) = #(b) + 1;"#;

    a_branch_that_types_decide_is_dropped: r#"
If #(unset) != 1 ( DT:[-|"never"]; ); Else ( DT:[-|"always"]; );"#;

    a_loop_is_rotated_and_kept_in_registers: r#"
Set #(sum) = 0;
Loop While #(sum) < 100 ( Set #(sum) = #(sum) + 7; );"#;

    speech_in_a_loop_lies_outside_its_region: r#"
Set #(n) = 0;
Loop While #(n) < 100 (
    Set #(n) = #(n) + 1;
    If #(n) = 50 ( DT:[-|"Half way."]; );
);"#;

    short_branches_are_selected: r#"
Set #(low) = 0; Set #(high) = 0;
Loop For 100: #(i) (
    If #(i) * 7919 < 9 ( Set #(low) = #(low) + 1; ); Else ( Set #(high) = #(high) + 1; );
);"#;

    predictable_branches_are_left: r#"
Set #(thirds) = 0;
Loop For 100: #(i) ( If #(i) / 3 * 3 = #(i) ( Set #(thirds) = #(thirds) + 1; ); );"#;

    counters_of_recursive_frames_are_local: r#"
Frame:["Branch"]<
    Loop For #(depth): #(i) ( Set #(depth) = #(depth) - 1; PlayFrame:["Branch"]; Set #(depth) = #(depth) + 1; );
>;
Set #(depth) = 5;
PlayFrame:["Branch"];"#;

    divisions_are_unsigned_where_ranges_allow: r#"
Set #(seed) = 1; Set #(wild) = 1;
Loop For 100: #(i) (
    Set #(seed) = #(seed) * 75 + 74;
    Set #(seed) = #(seed) / 65537 * -65537 + #(seed);
    Set #(size) = #(i) + 1;
    Set #(share) = #(seed) / #(size);
    Set #(wild) = #(wild) * 75 / 7 / #(i);
);"#;

    helpers_are_inlined_with_their_constants: r#"
Frame:["Divide"]< Set #(q) = #(n) / #(by); >;
Loop For 100: #(n) (
    Set #(by) = 7; PlayFrame:["Divide"];
    Set #(by) = 9; PlayFrame:["Divide"];
);"#;

    tail_plays_become_a_loop: r#"
Frame:["Ping"]< Set #(n) = #(n) + 1; PlayFrame:["Pong"]; >;
Frame:["Pong"]< If #(n) < 100 ( PlayFrame:["Ping"]; ); >;
Set #(n) = 0;
PlayFrame:["Ping"];"#;

    recursive_frames_pass_variables_in_registers: r#"
Frame:["Sum"]<
    If #(n) > 0 ( Set #(n) = #(n) - 1; PlayFrame:["Sum"]; Set #(n) = #(n) + 1; Set #(sum) = #(sum) + #(n); );
    Else ( Set #(note) = "bottom"; );
>;
Set #(n) = 100; Set #(sum) = 0;
PlayFrame:["Sum"];"#;

    an_id_from_a_variable_is_guessed: r#"
Frame:["Day"]< Set #(next) = "Night"; >;
Frame:["Night"]< Set #(next) = "Day"; >;
Set #(next) = "Day";
Loop For 100: #(i) ( PlayFrame:[#(next)]; );"#;

    a_chain_of_constants_is_a_table: r#"
Loop For 100: #(month) (
    If #(month) = 1 ( Set #(days) = 31; ); Else If #(month) = 2 ( Set #(days) = 28; );
    Else If #(month) < 5 ( Set #(days) = 30; ); Else ( Set #(days) = 0; );
);"#;

    separate_ifs_on_variables_are_an_array: r#"
Set #(a) = 0; Set #(b) = 0; Set #(c) = 0; Set #(d) = 0;
Loop For 100: #(i) (
    Set #(n) = #(i) / 4 * -4 + #(i);
    If #(n) = 0 ( Set #(a) = #(a) + #(i); ); If #(n) = 1 ( Set #(b) = #(b) + #(i); );
    If #(n) = 2 ( Set #(c) = #(c) + #(i); ); If #(n) = 3 ( Set #(d) = #(d) + #(i); );
);"#;

    a_chain_on_a_formula_is_a_switch: r#"
Loop For 100: #(i) (
    If #(i) / 10 = 1 ( Break; ); Else If #(i) / 10 = 2 ( Break; ); Else If #(i) / 10 = 3 ( Break; );
    Else If #(i) / 10 = 4 ( Break; ); Else If #(i) / 10 = 5 ( Break; ); Else If #(i) / 10 = 7 ( Break; );
);"#;

    a_few_strings_are_kept_as_numbers: r#"
Set #(mood) = "calm";
Loop For 100: #(i) (
    If #(mood) = "calm" ( Set #(mood) = "cross"; ); Else ( Set #(mood) = "calm"; );
);
Set #(line) = "I am " + #(mood);"#;

    fixed_and_stepping_divisors_are_guarded_and_inverted: r#"
GenerateRandom:["n"|1|999]; GenerateRandom:["base"|2|9];
Loop While #(n) > 9 ( Set #(n) = #(n) / #(base); );
Loop For 100: #(i) ( Set #(by) = #(i) + 2; Set #(share) = 1000 / #(by); );"#;

    sums_of_products_get_a_kernel: r#"
Set #(inside) = 0;
Loop For 100: #(x) (
    Set #(square) = #(x) * #(x);
    If #(square) < 5000 ( Set #(inside) = #(inside) + 1; );
    If #(square) = 49 ( DT:[-|"Seven."]; );
);"#;

    code_is_copied_for_each_type: r#"
Set #(sum) = 0;
Loop For 100: #(i) (
    If #(i) < 50 ( Set #(note) = #(i); ); Else ( Set #(note) = "none"; );
    If #(note) != "none" ( Set #(sum) = #(sum) + #(note); );
);"#;

    a_chain_on_a_random_number_is_a_table: r#"
Loop For 100: #(i) (
    GenerateRandom:["roll"|1|4];
    If #(roll) = 1 ( Set #(fine) = 10; );
    Else If #(roll) = 2 ( Set #(fine) = 25; );
    Else If #(roll) = 3 ( Set #(fine) = 70; );
    Else If #(roll) = 4 ( Set #(fine) = 99; );
    Else ( Set #(fine) = 0; );
);"#;

    states_jump_to_the_states_that_they_name: r#"
GenerateRandom:["state"|1|4]; Set #(sum) = 0;
Loop While #(sum) < 1000 (
    If #(state) = 1 ( Set #(sum) = #(sum) * 2; Set #(state) = 3; );
    Else If #(state) = 2 ( Set #(sum) = #(sum) + 1; If #(sum) > 9 ( Set #(state) = 1; ); );
    Else If #(state) = 3 ( Set #(state) = 2; );
    Else If #(state) = 4 ( Set #(state) = #(sum) / 7; );
    Else ( Set #(state) = 2; );
);"#;
}

#[test]
fn a_huge_function_is_split_into_small_parts() {
    let branch = |index| format!("If #(n) > {index} ( Set #(n) = #(n) - 1; DT:[-|\"{index}\"]; );");
    let source: String = (0..3_000).map(branch).collect();
    let text = optimised(&format!("GenerateRandom:[\"n\"|0|9999]; {source}"));
    let longest = text.split("function ").map(|function| function.lines().count()).max().unwrap();
    assert!(longest < 2_500, "one part has {longest} lines");
    assert_eq!(text.matches("perform").count(), 3_001);
}
