//! Modelines in an X server with the dummy driver.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use panel_gen_tests::Sandbox;
use regex::Regex;

use crate::{generate, sheet};

#[test]
#[ignore = "needs Xorg: run tests/run --full"]
fn the_server_reads_the_modelines() {
    let sandbox = Sandbox::new();
    // The dummy driver takes no clock below 11 MHz.
    sandbox.write(
        "mine.ron",
        sheet("MINE", "Rgb888", [true, false, true, true]).replace("9.009", "12.25"),
    );
    let modelines = ["TCG121SVLPBANN", "mine.ron"]
        .map(|panel| generate(&sandbox, "modeline", &[panel]).ok())
        .concat();
    let config = format!(
        r#"Section "ServerFlags"
            Option "AutoAddDevices" "false"
            Option "AutoAddGPU" "false"
        EndSection
        Section "Device"
            Identifier "device"
            Driver "dummy"
            VideoRam 32768
        EndSection
        Section "Monitor"
            Identifier "monitor"
            HorizSync 1-200
            VertRefresh 1-200
            {modelines}
        EndSection
        Section "Screen"
            Identifier "screen"
            Device "device"
            Monitor "monitor"
        EndSection
        "#
    );
    sandbox.write("xorg.conf", config);

    // The server listens on a socket of its own only, and is kept off the machine's message bus.
    let mut command = sandbox.command("timeout");
    command.args([
        "300",
        "/usr/lib/xorg/Xorg",
        "-config",
        "xorg.conf",
        "-logfile",
        "xorg.log",
        "-displayfd",
        "1",
    ]);
    command.args([
        "-nolisten",
        "tcp",
        "-novtswitch",
        "-sharevts",
        "-extension",
        "GLX",
    ]);
    command.env(
        "DBUS_SYSTEM_BUS_ADDRESS",
        format!("unix:path={}", sandbox.path("no-bus").display()),
    );
    let mut server = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    // It prints its display's number once it is up.
    BufReader::new(server.stdout.take().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    sandbox.run("sh", &["-c", &format!("kill {}", server.id())]);
    server.wait().unwrap();

    let log = Regex::new(" +")
        .unwrap()
        .replace_all(&sandbox.read("xorg.log"), " ")
        .into_owned();
    for mode in [
        r#""800x600_60.32"x60.3 40.00 800 840 968 1056 600 601 605 628 -hsync -vsync"#,
        r#""480x272_79.83"x79.8 12.25 480 488 492 531 272 277 279 289 +hsync -vsync"#,
    ] {
        assert!(log.contains(mode), "no {mode} in:\n{log}");
    }
}
