//! What the server refuses, and how the command starts and stops.

use std::io::Read;
use std::net::{TcpListener, TcpStream};

use panel_gen_tests::{Sandbox, binary};
use serde_json::json;

use crate::maker::{Page, pdf};
use crate::{PANEL, Served, exchange, request, set, with_panel};

#[test]
fn every_request_needs_the_token_of_this_run() {
    let folder = with_panel();
    let [served, other] = [(); 2].map(|()| Served::start(&folder, &["p.ron"]));
    assert_eq!(served.root.len(), 34);
    for (method, route) in [
        ("GET", ""),
        ("GET", "main.js"),
        ("GET", "page.css"),
        ("POST", "call"),
    ] {
        let status =
            |root: &str| request(served.port, method, &format!("{root}{route}"), "\"view\"").status;
        assert_eq!(status(&served.root), 200);
        for root in ["/", "//", &other.root, &format!("{}/", &served.root[..32])] {
            assert_eq!(status(root), 403, "{root}{route}");
        }
    }
    for route in ["p.ron", "../p.ron", "call"] {
        assert_eq!(
            request(served.port, "GET", &format!("{}{route}", served.root), "").status,
            404
        );
    }
}

#[test]
fn another_host_or_origin_is_refused() {
    let folder = with_panel();
    let served = Served::start(&folder, &["p.ron"]);
    let (port, root) = (served.port, &served.root);
    let ours = format!("Host: 127.0.0.1:{port}\r\n");
    let cases = [
        (format!("{ours}Origin: http://127.0.0.1:{port}\r\n"), 200),
        (format!("Host: localhost:{port}\r\n"), 200),
        (String::new(), 403),
        (format!("Host: site.example:{port}\r\n"), 403),
        ("Host: 127.0.0.1\r\n".to_owned(), 403),
        (format!("{ours}Host: site.example\r\n"), 403),
        (format!("{ours}Origin: http://site.example\r\n"), 403),
        (format!("{ours}Origin: http://127.0.0.1:1\r\n"), 403),
        (format!("{ours}Origin: null\r\n"), 403),
    ];
    for (headers, status) in cases {
        let answer = exchange(
            port,
            format!("GET {root} HTTP/1.1\r\n{headers}\r\n").as_bytes(),
        );
        assert_eq!(answer.status, status, "{headers}");
        assert!(
            answer
                .head
                .contains("Content-Security-Policy: default-src 'none'; script-src 'self';")
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn it_listens_on_loopback_alone() {
    let folder = with_panel();
    let served = Served::start(&folder, &["p.ron"]);
    let sockets = std::fs::read_to_string("/proc/net/tcp").unwrap();
    assert!(sockets.contains(&format!(" 0100007F:{:04X} 00000000:0000 0A", served.port)));
}

#[test]
fn a_bad_request_is_refused_and_the_server_goes_on() {
    let folder = with_panel();
    let served = Served::start(&folder, &["p.ron"]);
    let _silent = TcpStream::connect(("127.0.0.1", served.port)).unwrap();
    let start = format!(
        "POST {}call HTTP/1.1\r\nHost: 127.0.0.1:{}\r\n",
        served.root, served.port
    );
    let cases = [
        (format!("{start}Content-Length: 99999999999\r\n\r\n"), 413),
        (
            format!("{start}Transfer-Encoding: chunked\r\n\r\n0\r\n\r\n"),
            411,
        ),
        (
            format!("{start}Cookie: {}\r\n\r\n", "a".repeat(50_000)),
            431,
        ),
        (
            format!("{start}Content-Length: 9000\r\n\r\n{}", "[".repeat(9000)),
            400,
        ),
        ("\0\0\r\n\r\n".to_owned(), 400),
    ];
    for (request, status) in cases {
        assert_eq!(exchange(served.port, request.as_bytes()).status, status);
    }
    assert_eq!(
        served
            .post(&set("panel.vendor", json!("a".repeat(300_000))))
            .status,
        413
    );
    assert_eq!(served.call(json!("view"))["panel"]["is_saved"], true);
}

#[test]
fn a_change_cannot_name_another_file() {
    let folder = with_panel();
    folder.write("private.ron", "(not for the page)");
    let served = Served::start(&folder, &["p.ron"]);
    for at in [
        "panel.extends",
        "board.extends",
        "board.panel",
        "board.controller",
    ] {
        assert!(
            served
                .refuses(set(at, json!("private.ron")))
                .contains("would name another file")
        );
    }
    served.call(set("board.clock", json!("9 MHz")));
    served.refuses(set("board.1", json!("private.ron")));
    served.refuses(set("board.clock: \"9 MHz\", extends", json!("private.ron")));
    served.refuses(set(
        "board.mode",
        json!({ "$": "De, extends: \"private.ron\"" }),
    ));
    let text = "\", extends: \"private.ron";
    let view = served.call(set("panel.vendor", json!(text)));
    assert_eq!(view["panel"]["tree"]["vendor"], text);
    assert!(!view.to_string().contains("not for the page"));
}

#[test]
#[cfg(unix)]
fn nothing_is_written_outside_the_folder() {
    let folder = with_panel();
    folder
        .write("out/board.ron", r#"(format: 1, panel: "../p.ron")"#)
        .write("mine.h", "mine");
    std::os::unix::fs::symlink("../mine.h", folder.path("out/my043.h")).unwrap();
    let served = Served::start(&folder, &["out/board.ron"]);
    assert!(
        served
            .refuses(set("panel.vendor", json!("Acme")))
            .contains("lies outside out")
    );
    assert!(
        served
            .refuses(json!({ "write_output": "c" }))
            .contains("leads out of out")
    );
    served.call(set("board.name", json!("../escaped")));
    served.call(json!({ "write_output": "c" }));
    assert_eq!(folder.list("."), ["mine.h", "out", "p.ron"]);
    assert_eq!(
        [folder.read("mine.h"), folder.read("p.ron")],
        ["mine", PANEL]
    );
}

#[test]
fn a_pdf_that_fails_does_not_end_the_server() {
    let whole = pdf(&[Page::new().line("Handle the module with care.")]);
    let folder = Sandbox::new();
    folder
        .write("cut.pdf", &whole[..whole.len() / 2])
        .write("prose.pdf", &whole);
    let view = Served::start(&folder, &["cut.pdf"]).call(json!("view"));
    assert!(
        view["notices"][0]["text"]
            .as_str()
            .unwrap()
            .contains("cut short")
    );

    let served = Served::start(&folder, &["prose.pdf"]);
    let picture = |page: u32| json!({ "picture": { "page": page, "area": null } });
    assert!(served.refuses(picture(2)).contains("has no page 2"));
    served.post(&json!({ "picture": { "page": 1, "area": [1e30, -1e30, -5, 0] } }));
    assert!(
        served
            .call(picture(1))
            .as_str()
            .unwrap()
            .starts_with("data:image/png")
    );
}

#[test]
fn what_cannot_be_opened_is_an_error_before_anything_is_served() {
    let folder = with_panel();
    folder
        .write("q.ron", PANEL)
        .write("init.txt", "Write(0x11);");
    let taken = TcpListener::bind(("127.0.0.1", 0)).unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    let cases: [(&[&str], &str); 4] = [
        (&["absent.pdf"], "cannot read absent.pdf"),
        (&["p.ron", "q.ron"], "only one panel"),
        (&["p.ron", "init.txt"], "import init.txt --into p.ron"),
        (&["p.ron", "--port", &port], "cannot serve on port"),
    ];
    for (arguments, message) in cases {
        folder
            .panel_gen(&[&["edit", "--no-open"], arguments].concat())
            .exits(2)
            .says(message);
    }
}

#[test]
#[cfg(unix)]
fn without_a_browser_it_serves_until_ctrl_c_and_names_what_was_not_saved() {
    let folder = with_panel();
    let mut command = folder.command(binary());
    let mut served = Served::of(command.args(["edit", "p.ron"]).env("BROWSER", "./absent"));
    served.call(set("panel.vendor", json!("Acme")));
    folder
        .run("sh", &["-c", &format!("kill -INT {}", served.process.id())])
        .ok();
    assert_eq!(served.process.wait().unwrap().code(), Some(0));
    let mut said = String::new();
    served
        .process
        .stderr
        .take()
        .unwrap()
        .read_to_string(&mut said)
        .unwrap();
    assert_eq!(said, "warning: the changes to p.ron were not saved\n");
    assert_eq!(folder.read("p.ron"), PANEL);
}
