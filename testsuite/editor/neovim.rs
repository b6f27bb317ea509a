//! A real client, set up as the manual says.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::program::Folder;

const MANUAL: &str = include_str!("../../docs/editors.md");

#[test]
fn neovim_shows_a_diagnostic_and_a_hover_and_applies_a_fix() {
    if Command::new("nvim").arg("--version").output().is_err() {
        // Written past the test harness, which hides what a passing test prints.
        writeln!(std::io::stderr(), "skipped: there is no `nvim` on the PATH").unwrap();
        return;
    }
    let (set_up, _) = MANUAL.split_once("```lua").unwrap().1.split_once("```").unwrap();
    let folder = Folder::with(&[
        ("init.lua", set_up),
        ("session.lua", include_str!("neovim.lua")),
        ("a b/Main.hs", "twice f = f . f\nsizes = (\"é𝑎\", lenght \"abc\")\n"),
    ]);
    let ours = Path::new(env!("CARGO_BIN_EXE_tyrs")).parent().unwrap().to_owned();
    let others = std::env::var_os("PATH").unwrap();
    let path = std::env::join_paths([ours].into_iter().chain(std::env::split_paths(&others)));
    let homes =
        ["CACHE", "CONFIG", "DATA", "STATE"].map(|it| (format!("XDG_{it}_HOME"), folder.path(it)));
    let output = Command::new("nvim")
        .args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "a b/Main.hs"])
        .args(["-c", "luafile session.lua"])
        .current_dir(folder.path(""))
        .env("PATH", path.unwrap())
        .envs(homes)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let expected = [
        "diagnostic at 1:19: `lenght` is not in scope",
        "hover: twice :: (a -> a) -> a -> a",
        "fixed: sizes = (\"é𝑎\", length \"abc\")",
    ];
    let shown = String::from_utf8_lossy(&output.stdout);
    assert_eq!(shown.lines().collect::<Vec<_>>(), expected, "{output:?}");
}
