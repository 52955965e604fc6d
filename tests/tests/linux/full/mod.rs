//! The output in its consumers: the kernel's bindings and boards, a running kernel, and an X server.

mod bindings;
mod driver;
mod kernel;
mod xorg;

use std::path::PathBuf;

use panel_gen_tests::{Sandbox, root, tools_dir};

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

/// Boots Debian's armhf kernel on QEMU's Versatile Express, and gives what it prints. `init` is its
/// first process, from this folder, and `script` adds to the folder `initramfs`. The guest's time
/// goes by its instructions, so its waits are exact and take no real time.
fn run_guest(tree: &Tree<'_>, init: &str, script: &str) -> String {
    let script = format!(
        r#"cp -r "$1/initramfs" . && cp "$2" initramfs/init && chmod +x initramfs/init
        {script}
        (cd initramfs && find . | cpio --quiet -o -H newc) >initramfs.cpio
        timeout 900 qemu-system-arm -M vexpress-a9 -m 256 -nic none -display none -monitor none -serial stdio \
            -icount shift=1,sleep=off -no-reboot -kernel "$1/vmlinuz" -dtb "$3" -initrd initramfs.cpio \
            -append 'console=ttyAMA0 loglevel=1 log_buf_len=1M panic=-1 cryptomgr.notests'"#
    );
    let kernel = installed("linux-armhf");
    let init = root().join("tests/tests/linux/full").join(init);
    let [kernel, init] = [&kernel, &init].map(|path| path.to_str().unwrap());
    let arguments = ["-ec", &script, "sh", kernel, init, tree.file];
    tree.sandbox.run("sh", &arguments).ok()
}
