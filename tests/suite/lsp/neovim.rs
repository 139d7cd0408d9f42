use std::process::Command;
use std::{env, fs};

use crate::support::{Folder, fenced_blocks, in_repository, repository_text, run};
use crate::tools::{has_all, on_path};

#[test]
fn neovim_with_the_manuals_set_up_shows_findings_renames_and_formats() {
    if !has_all("the test in Neovim", &[(on_path("nvim").is_some(), "Neovim (apt install neovim)")]) {
        return;
    }
    let page = repository_text("docs/editors.md");
    let (_, set_up) = fenced_blocks(&page).into_iter().find(|(language, _)| *language == "lua").unwrap();
    let folder = Folder::with(&[
        ("init.lua", set_up),
        ("case/Prelude.aacs", "@Include 'b.aacs'\nDT:[-|\"😀\"]; PlayFrame:[\"Opening\"];\n"),
        ("case/b.aacs", "Frame:[\"Opening\"]<Break;>;\n"),
    ]);
    let own_folder = std::path::Path::new(env!("CARGO_BIN_EXE_aacsc")).parent().unwrap().to_owned();
    let path =
        env::join_paths([own_folder].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap())))
            .unwrap();
    let mut neovim = Command::new("nvim");
    neovim.current_dir(folder.path()).env("PATH", path).env("HOME", folder.path());
    neovim
        .args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "case/Prelude.aacs", "-S"])
        .arg(in_repository("tests/editors/neovim.lua"));
    let outcome = run(&mut neovim, "");
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(
        read("case/Prelude.aacs"),
        "@Include 'b.aacs'\nDT:[-|\"😀\"];\nPlayFrame:[\"Act One\"];\nBreak;\n"
    );
    assert_eq!(read("case/b.aacs"), "Frame:[\"Act One\"]<Break;>;\n");
}
