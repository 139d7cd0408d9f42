//! Wrapping, and windows that are small or change their size.

use super::{DOWN, DRINKS, fast};
use crate::launch::both_ways;
use crate::pty::Terminal;

#[test]
fn text_wraps_by_display_width_and_stays_in_scrollback() {
    let source = r##"DT:[-|"異議あり異議あり異議あり😀😀 and some words"];
        Loop For 30: #(i) ( DT:[-|"line #(i)"]; ); SelectSpot:[1|1|1|-|-];"##;
    both_ways(source, |game| {
        let mut terminal = Terminal::sized(&mut game.command(&["--fast"]), 12, 20);
        assert_eq!(terminal.see("Elsewhere").press(DOWN).press("\r").end(), 0);
        let rows = terminal.scrollback();
        assert_eq!(rows[1..4], ["  異議あり異議あり", "  異議あり😀😀 and ", "  some words"]);
        assert_eq!(rows[4..24], Vec::from_iter((0..20).map(|line| format!("  line {line}"))));
    });
}

#[test]
fn a_narrow_window_keeps_each_gauge_and_key_whole() {
    both_ways(DRINKS, |game| {
        let mut terminal = Terminal::sized(&mut game.command(&["--fast"]), 24, 32);
        let below = "  Health ██████████ 100\n  Badges ◆◆◆◆◆ 5\n  r record · s save · l load\n  u undo · q quit · ? help\n  Esc menu";
        assert!(terminal.see("Esc menu").text().ends_with(below), "{}", terminal.text());
    });
}

#[test]
fn no_row_starts_with_closing_punctuation_even_after_a_change_of_colour_or_keep() {
    let source = r##"DT:[-|"あいうえおかきく#Red。"]; DT:[-|"さしすせそたちつ"]; DT:[-|"」"|-|-|true];
        DT:[-|"that is no Object"]; DT:[-|"ion, it is "|-|-|true]; DT:[-|"late"|-|-|true];"##;
    both_ways(source, |game| {
        let mut terminal = Terminal::sized(&mut game.command(&["--fast"]), 12, 20);
        assert_eq!(terminal.end(), 0);
        let text = terminal.text();
        let rows =
            ["あいうえおかき", "く。", "さしすせそたち", "つ」", "that is no", "Objection, it is", "late"];
        assert_eq!(Vec::from_iter(text.trim().lines().map(str::trim)), rows);
    });
}

#[test]
fn a_tall_menu_is_redrawn_cleanly_at_any_size() {
    let source =
        r##"Loop For 40: #(i) ( Set #(name) = "Item " + #(i); RR:[#(name)]; ); DT:[-|"Well?"]; PE:[0];"##;
    both_ways(source, |game| {
        let mut terminal = fast(game, &[]);
        terminal.see("Esc menu").press("\x1b[F").see("❯ 40) Item 39");
        for (rows, columns, last) in [(14, 30, "Esc menu"), (4, 30, "39 more"), (40, 100, "Esc menu")] {
            let text = terminal.resize(rows, columns).see(last).see("❯ 40) Item 39").text();
            for part in ["Well?", "❯", " more"] {
                assert_eq!(text.matches(part).count(), 1, "{part} in:\n{text}");
            }
        }
        assert_eq!(terminal.press("\r").end(), 0);
        assert_eq!(terminal.text().trim(), "Well?\n\n> Item 39");
        assert!(!terminal.scrollback().concat().contains(") Item"));
    });
}
