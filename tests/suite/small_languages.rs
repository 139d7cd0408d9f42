//! The errors and examples of HL Kit and AEAV. Their rules are in `tests/cases`.

use crate::launch::Conversation;
use crate::settings::{only_error, words};
use crate::support::{Folder, Script, aacsc, in_repository, program_name};

const DECLARED: &str = "var n as number\nvar s as string\n";

#[track_caller]
fn assert_refused(file: &str, source: &str, code: &str, line: usize, said: &str) {
    let folder = Folder::new();
    folder.write(file, source);
    let finding = only_error(&folder, file);
    assert_eq!((&finding["code"], &finding["line"]), (&code.into(), &line.into()), "{source}: {finding}");
    assert!(words(&finding).contains(said), "{source}: {finding}");
}

#[test]
fn a_mistake_in_hl_kit_is_a_compile_error() {
    let deep = format!("n = {}1{}", "(".repeat(501), ")".repeat(501));
    for (source, code, said) in [
        ("n = total", "undeclared", "`total` has not been declared"),
        ("N = 1", "undeclared", "`N`"),
        ("later = 1\nvar later as number", "undeclared", "`later`"),
        ("for i = 1 to 2\nnext", "undeclared", "`i`"),
        ("var n as string", "duplicate", "declared twice"),
        ("s = n + 1", "wrong-type", "variable in between"),
        ("n = s & \"1\"", "wrong-type", "variable in between"),
        ("s &= n * 2", "wrong-type", "variable in between"),
        ("n += s & s", "wrong-type", "variable in between"),
        ("s = \"a\" & n + 1", "wrong-type", "variable in between"),
        ("n = 1 + (s & s)", "wrong-type", "variable in between"),
        ("debug -n", "wrong-type", "variable in between"),
        ("doneif (s & s = 1)", "wrong-type", "variable in between"),
        ("s += 1", "wrong-type", "`&=`"),
        ("n &= 1", "wrong-type", "`+=`"),
        ("for s = 1 to 2\nnext", "wrong-type", "`for` counts in a number"),
        ("n = field[strength].value", "hero-lab-data", "Hero Lab's own data"),
        ("hero.level = 1", "hero-lab-data", "`hero.level`"),
        ("Debug s", "syntax", "lower case"),
        ("var x as float", "syntax", "`number` or `string`"),
        ("n = 1 n = 2", "syntax", "the end of the line"),
        ("n = (1 + 2", "syntax", "`)`"),
        ("n = 1 ~ note", "syntax", "a whole line"),
        ("s = \"open", "syntax", "never closed"),
        ("if (n = 1)\nendif", "syntax", "`then`"),
        ("doneif (n == 1)", "syntax", "a single `=`"),
        ("doneif (n != 1)", "syntax", "`<>`"),
        ("if (n = 1) then", "unbalanced", "no `endif`"),
        ("while (n = 1)\nnext", "unbalanced", "no `loop`"),
        ("else", "unbalanced", "no `if`"),
        (&deep, "too-deep", "500"),
    ] {
        assert_refused("script.hlk", &format!("{DECLARED}{source}"), code, 3, said);
    }
    assert_refused("script.hlk", "if (1 = 1) then\nelse\nelse\nendif", "unbalanced", 3, "after `else`");
}

#[test]
fn a_malformed_aeav_program_is_a_compile_error() {
    let deep = "loopi ".repeat(501);
    for (source, code, said) in [
        ("x =", "syntax", "expected a value"),
        ("x = 1 add", "syntax", "expected a value"),
        ("x = 2 * 3", "syntax", "`mul`"),
        ("x = 1 - 6", "syntax", "no spaces"),
        ("x = 2147483648", "syntax", "out of range"),
        ("out \"open", "syntax", "never closed"),
        ("(open remark", "syntax", "never closed"),
        ("(remark)", "syntax", "more than one word"),
        ("rev 12", "syntax", "expected a variable"),
        ("shout 1", "syntax", "not a statement or a function"),
        ("if 1 out 1", "syntax", "one of `=`"),
        ("if 1 = 1", "syntax", "no statement after it"),
        ("if 1 = 1 new f ;f", "syntax", "cannot skip a definition"),
        ("loop 2 out 1", "unbalanced", "no `;loop`"),
        ("loopi ;loop", "unbalanced", "no `;loopi`"),
        (";loop", "unbalanced", "nothing to close"),
        ("new f out 1", "unbalanced", "no `;f`"),
        ("new f new g ;g ;f", "unbalanced", "no `;f`"),
        ("new f ;f new f ;f", "duplicate", "two functions"),
        ("new f (a) (a) ;f", "duplicate", "two parameters"),
        ("new f (a) ;f f", "argument-count", "takes 1 argument, but is given 0"),
        ("new f (a) ;f f 1 2", "argument-count", "is given 2"),
        (&deep, "too-deep", "500"),
    ] {
        assert_refused("script.aeav", &format!("out 1\n{source}"), code, 2, said);
    }
}

#[test]
fn a_run_time_error_names_its_line_after_the_output_so_far() {
    let hlkit = ["n = 1 / n", "n = 1 % 0", "n /= s", "doneif (1 / (n * 2) = 0)"]
        .map(|line| ("script.hlk", format!("{DECLARED}debug \"so far\"\n{line}"), "division by zero"));
    let aeav = [
        ("x = 1 div zero", "division by zero"),
        ("x = 1 mod 0", "division by zero"),
        ("x = 2 pow -1", "negative power"),
        ("x = 1 add word", "`word` is \"1st\""),
        ("x = _input_ add 1", "needs a whole number"),
        ("loop word ;loop", "`loop` needs a whole number"),
        ("new f f out \"\" ;f f", "nested too deeply"),
    ]
    .map(|(line, said)| ("script.aeav", format!("zero = 0\nword = \"1st\"\nout \"so far\"\n{line}"), said));
    for (file, source, said) in hlkit.into_iter().chain(aeav) {
        let played = Script::named(file, &source).play();
        assert_eq!((&*played.stdout, played.status), ("so far\n", 1), "{source}");
        assert!(played.stderr.starts_with(&format!("{file}:4: error: ")), "{source}: {played:?}");
        assert!(played.stderr.contains(said), "{source}: {played:?}");
    }
}

#[test]
fn a_warning_does_not_stop_the_build_unless_denied() {
    for (file, source, said) in [
        ("script.aeav", "total = 1 out totl out totl", "nothing sets `totl`"),
        ("script.hlk", "doneif (\"a\" = \"b\")", "leading number"),
    ] {
        let folder = Folder::new();
        folder.write(file, source);
        let checked = folder.aacsc(&["check", "--format", "json", file]);
        assert_eq!((checked.status, checked.stdout.lines().count()), (0, 1), "{checked:?}");
        assert!(checked.stdout.contains(said), "{checked:?}");
        assert_eq!(folder.aacsc(&["check", "--deny-warnings", file]).status, 1);
    }
}

#[test]
fn the_language_follows_the_extension_in_any_case_or_the_flag() {
    let utf16 = "\u{feff}~ note\rdebug \"é\"\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    assert_eq!(Script::named("SCRIPT.HLK", Vec::from_iter(utf16)).play().stdout, "é\n");
    assert_eq!(Script::named("script.Aeav", "\u{feff}out\u{a0}1\r\nout 2").play().stdout, "12\n");
    let folder = Folder::new();
    for (language, source) in [("hlkit", "debug 7"), ("aeav", "out 7")] {
        folder.write("script.aacs", source);
        assert_eq!(folder.aacsc(&["run", "--lang", language, "script.aacs"]).stdout, "7\n");
    }
}

#[test]
fn an_endless_aeav_loop_ends_quietly_when_its_pipe_closes() {
    let folder = Folder::new();
    folder.write("ones.aeav", "loopi out \"1\n\" ;loopi");
    assert_eq!(folder.aacsc(&["ones.aeav", "-o", &program_name("ones")]).status, 0);
    let mut interpreter = aacsc();
    interpreter.current_dir(folder.path()).args(["run", "ones.aeav"]);
    for mut command in [std::process::Command::new(folder.path().join(program_name("ones"))), interpreter] {
        let mut program = Conversation::start(&mut command);
        program.read_to("1");
        assert_eq!(program.hang_up(), (Some(0), String::new()));
    }
}

#[test]
fn the_examples_are_clean_and_work() {
    let [damages, safe] = ["examples/damages.hlk", "examples/safecracker.aeav"].map(in_repository);
    for example in [&damages, &safe] {
        assert_eq!(Folder::new().aacsc(&["check", "--format", "json", example.to_str().unwrap()]).stdout, "");
    }
    let paid = Script::at(damages).play().stdout;
    let last = "Month 5: 43.6 to go.\nMonth 6: he pays the last 44.69.\nThe interest alone came to over 94 crowns.\n";
    assert!(paid.ends_with(last), "{paid}");

    let cracked = Script::at(&safe).input("50\n75\n66\n").play().stdout;
    assert!(cracked.ends_with("Higher.\nYou went past it. Lower.\nClick! Open on try 3.\n"), "{cracked}");
    let caught = Script::at(&safe).input("1\n".repeat(7)).play().stdout;
    assert!(caught.ends_with("Higher. The butler is back. It was 66.\n"), "{caught}");
}
