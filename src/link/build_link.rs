//! Part of the build script: links the program so that it starts quickly. On a small file, loading
//! takes longer than checking. Nothing here changes what the program does.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

const HOT_CODE: &str = "src/link/hot_code.txt";

/// With this, LLD 22 writes the program in one piece, whatever the flag's name says. The kernel then
/// caches it in large blocks, as it does an installed copy, and those are quicker to map.
const WRITE_AT_ONCE: &str = "-Wl,--mmap-output-file";

pub fn arrange(output: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed={HOT_CODE}");
    let target = env::var("TARGET")?;
    if !target.ends_with("linux-gnu") {
        return Ok(());
    }
    // At a fixed address, the loader has no pointers to relocate.
    link_with("-no-pie");
    let has_own_flags = env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| !flags.is_empty());
    if target == env::var("HOST")? && env::var_os("RUSTC_LINKER").is_none() && !has_own_flags {
        let arguments =
            [stand_ins(&output.join("static"))?, order(output)?, vec![WRITE_AT_ONCE.to_owned()]];
        for arguments in arguments.iter().filter(|arguments| links(arguments, output)) {
            arguments.iter().for_each(|argument| link_with(argument));
        }
    }
    Ok(())
}

fn link_with(argument: &str) {
    println!("cargo:rustc-link-arg-bins={argument}");
}

/// Whether an empty program can be linked with these arguments, and then runs.
fn links(arguments: &[String], output: &Path) -> bool {
    let (source, program) = (output.join("empty.rs"), output.join("empty"));
    let succeeds = |command: &mut Command| command.output().is_ok_and(|ran| ran.status.success());
    let mut compiler = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    compiler.arg(&source).arg("-o").arg(&program).arg("-Clink-arg=-no-pie");
    compiler.args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    fs::write(source, "fn main() {}").is_ok()
        && succeeds(&mut compiler)
        && succeeds(&mut Command::new(program))
}

/// Links the C libraries statically. `crt-static` cannot be set for one program, nor only where
/// their archives are installed, so each shared library gets a stand-in that names the archives.
fn stand_ins(folder: &Path) -> std::io::Result<Vec<String>> {
    const LIBRARIES: [&str; 6] = ["c", "m", "dl", "rt", "util", "pthread"];
    let archives = LIBRARIES.iter().chain(&["gcc", "gcc_eh"]).map(|name| format!("lib{name}.a "));
    let script = format!("GROUP({})", archives.collect::<String>());
    fs::create_dir_all(folder)?;
    for name in LIBRARIES.iter().chain(&["gcc_s"]) {
        fs::write(folder.join(format!("lib{name}.so")), &script)?;
    }
    Ok(vec![format!("-L{}", folder.display()), "-static".to_owned()])
}

/// Puts the functions that most runs need side by side, so that few pages have to be mapped.
fn order(output: &Path) -> std::io::Result<Vec<String>> {
    let list = fs::read_to_string(HOT_CODE)?;
    let names = || list.lines().filter(|line| !line.starts_with('#'));
    let code: String =
        names().map(|name| format!("*(.text.{name} .text.unlikely.{name})\n")).collect();
    let tables: String = names().map(|name| format!("*(.rodata.{name})\n")).collect();
    let path = output.join("order.ld");
    let script = format!(
        "SECTIONS {{ .text.checking : {{\n{code}}} }} INSERT AFTER .text;\n\
        SECTIONS {{ .rodata.checking : {{\n{tables}}} }} INSERT AFTER .rodata;\n"
    );
    fs::write(&path, script)?;
    Ok(vec![format!("-T{}", path.display())])
}
