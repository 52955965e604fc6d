//! The output in its consumers: the kernel's bindings and boards, a running kernel, and an X server.

mod bindings;
mod kernel;
mod xorg;

use std::path::PathBuf;

use panel_gen_tests::{Sandbox, tools_dir};

use crate::tree::Tree;

/// A file that `tests/setup/full-linux.sh` installs.
#[track_caller]
fn installed(path: &str) -> PathBuf {
    let path = tools_dir().join(path);
    assert!(
        path.exists(),
        "{} is missing: run tests/run --full",
        path.display()
    );
    path
}

/// A source file after the preprocessor, as the kernel's build runs it.
fn preprocess(sandbox: &Sandbox, file: &std::path::Path) -> String {
    let includes = format!(
        "-I{}",
        installed("linux/scripts/dtc/include-prefixes").display()
    );
    let flags = [
        "-E",
        "-nostdinc",
        "-undef",
        "-D__DTS__",
        "-xassembler-with-cpp",
        &includes,
        file.to_str().unwrap(),
    ];
    sandbox.run("gcc", &flags).ok()
}

/// One of the kernel's board trees, such as `arm` and `st/stm32mp157c-ed1`.
fn upstream<'a>(sandbox: &'a Sandbox, architecture: &str, board: &str) -> Tree<'a> {
    let file = installed(&format!("linux/arch/{architecture}/boot/dts/{board}.dts"));
    sandbox.write("base.dts", preprocess(sandbox, &file));
    sandbox
        .run(
            "dtc",
            &[
                "-q",
                "-@",
                "-i",
                file.parent().unwrap().to_str().unwrap(),
                "-o",
                "base.dtb",
                "base.dts",
            ],
        )
        .ok();
    Tree {
        sandbox,
        file: "base.dtb",
    }
}
