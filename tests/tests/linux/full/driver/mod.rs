//! The generated driver in the kernel's own tools, and in a running kernel.

mod bench;
mod originals;
mod power;
mod tools;

use panel_gen_tests::{Run, Sandbox};

use super::installed;

/// Writes the driver of an input into a folder, and gives the name of its module.
#[track_caller]
fn write_driver(sandbox: &Sandbox, input: &str, folder: &str) -> String {
    let words = ["generate", input, "-t", "linux-driver", "--out-dir", folder];
    sandbox.panel_gen(&words).ok();
    let files = sandbox.list(folder);
    let module = files.iter().find_map(|file| file.strip_suffix(".c"));
    module.unwrap().to_owned()
}

/// Runs a program with the compiler of one of the installed kernels at hand.
fn with_compiler(sandbox: &Sandbox, kernel: &str, program: &str, arguments: &[&str]) -> Run {
    let compilers = installed(kernel).join("bin");
    let path = format!("{}:{}", compilers.display(), std::env::var("PATH").unwrap());
    Run::of(sandbox.command(program).env("PATH", path).args(arguments))
}

/// Builds a folder's modules with its own Makefile. A warning fails it.
#[track_caller]
fn build(sandbox: &Sandbox, kernel: &str, folder: &str) {
    if kernel == "linux-armhf" {
        // This machine's modpost cannot read a 32-bit device table, which only loads a module on demand.
        let script = format!("sed -i /^MODULE_DEVICE_TABLE/d {folder}/*.c");
        sandbox.run("sh", &["-ec", &script]).clean();
    }
    let headers = format!("KDIR={}", installed(kernel).join("headers").display());
    let flags = ["W=1", "KCFLAGS=-Werror", "CONFIG_DEBUG_INFO_BTF_MODULES="];
    let arguments = [&["-sC", folder, &headers], &flags[..]].concat();
    with_compiler(sandbox, kernel, "make", &arguments).ok();
}
