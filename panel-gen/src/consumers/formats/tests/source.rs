use super::*;

fn timing(text: &str) -> Result<FoundTiming, Diagnostic> {
    only(read_source(text))
}

/// The `hactive` that results from `preamble`, with `line` at the end of the timing.
fn hactive(preamble: &str, line: &str) -> Result<u32, Diagnostic> {
    let text = format!("{preamble}\n/ {{ panel {{ t: panel-timing {{ VGA;\n{line}\n}}; }}; }};");
    timing(&text).map(|timing| timing.h.active.typ)
}

fn in_use(text: &str) -> Vec<(String, bool)> {
    let displays = read_source(text).unwrap().displays;
    displays
        .into_iter()
        .map(|display| {
            (
                display.name.rsplit('/').next().unwrap().to_owned(),
                display.in_use,
            )
        })
        .collect()
}

#[test]
fn reads_a_panel_among_what_it_cannot_evaluate() {
    let timing = timing(
        r#"/dts-v1/;
        #include <dt-bindings/gpio/gpio.h>
        /memreserve/ 0x1000 0x100;
        / {
            #address-cells = <1>;
            pins { fsl,pins = <PAD(1, 2) (X | 3)>, [00 ff]; PIN_SLEEP(gpa0-0, INPUT); };
            lcd: panel@0 {
                compatible = "acme,x;}", "panel-lvds"; /* hactive = <1>; */
                enable-gpios = <&gpio1 3 GPIO_ACTIVE_HIGH>; // hactive = <2>;
                width-mm = <211>; height-mm = <158>; data-mapping = "jeida-18";
                panel-timing { VGA; hsync-active = <0>; de-active = <1>;
                    pixelclk-active = <1>; interlaced; };
            };
        };"#,
    )
    .unwrap();
    assert_eq!(timing.figures(), VGA_NUMBERS);
    assert_eq!(timing.compatible, ["acme,x;}", "panel-lvds"]);
    assert_eq!(timing.size_mm, Some((211, 158)));
    assert_eq!(timing.bus, Some(Bus::Lvds(LvdsMapping::Jeida18)));
    assert_eq!(levels(&timing), "L-HH");
    assert_eq!(timing.scan_flags, ["interlaced"]);
}

#[test]
fn keeps_triplets_as_written() {
    let timing =
        timing("panel-timing { VGA; hback-porch = <87 40 1>; hsync-len = <1>, <2 3>; };").unwrap();
    assert_eq!(
        timing.h.back_porch,
        Triplet {
            min: 87,
            typ: 40,
            max: 1
        }
    );
    assert_eq!(
        timing.h.sync,
        Triplet {
            min: 1,
            typ: 2,
            max: 3
        }
    );
}

#[test]
fn evaluates_cells_as_c_does() {
    for (cell, value) in [
        ("0x320", 800),
        ("010", 8),
        ("800UL", 800),
        ("(1056 - 216 - 40)", 800),
        ("(2 + 3 * 4 << 1)", 28),
        ("(100 / 7 % 4)", 2),
        ("(1 < 2 ? 6 & 3 | 8 : 0)", 10),
        ("(3 >= 3 && !0 || 0)", 1),
        ("(-1)", u32::MAX),
        ("(~0 >> 60 ^ 1)", 14),
        ("'A'", 65),
    ] {
        assert_eq!(
            hactive("", &format!("hactive = <{cell}>;")).unwrap(),
            value,
            "{cell}"
        );
    }
}

#[test]
fn names_what_is_wrong_with_a_value() {
    for (line, cause) in [
        (
            "hactive = <WIDTH>;",
            "the macro `WIDTH` cannot be evaluated",
        ),
        ("hactive = <(1 + PIXELS(3))>;", "the macro `PIXELS`"),
        ("de-active = <HIGH>;", "the macro `HIGH`"),
        ("MORE_TIMING", "the macro `MORE_TIMING`"),
        ("hactive = <(1 / 0)>;", "division by zero"),
        ("hactive = <08>;", "`08` is not a whole number"),
        ("hactive = <25.18>;", "`.` is out of place"),
        ("hactive = <0x100000000>;", "does not fit in 32 bits"),
        ("hactive = <1 2>;", "one number, or three"),
        ("hactive = /bits/ 16 <640>;", "one number, or three"),
        ("hactive = \"640\";", "one number, or three"),
        ("de-active;", "must be <0> or <1>"),
        ("/delete-property/ hactive;", "has no `hactive`"),
        ("hactive = <1> vactive = <2>;", "expected `;`"),
        ("/* hactive", "comment is never closed"),
    ] {
        assert_refused(hactive("", line), cause);
    }
}

#[test]
fn expands_the_macros_it_is_given() {
    for preamble in [
        "#define W 800",
        "#define W \\\r\n (2 * H)\n#define H 400",
        "#define SUM(a, b) ((a) + (b))\n#define W SUM(SUM(100, 200), 500)",
        "#define W 1\n#undef W\n#ifndef W\n#define W 800\n#endif",
        "#ifndef GUARD\n#define GUARD\n#define W 800\n#endif",
        "#define N 2\n#if N == 1\n#define W 1\n#elif defined(N)\n#define W 800\n#else\n#define W \
         3\n#endif",
        "#define W 800\n#if 0\ndon't\n#ifdef X\n#define W 1\n#endif\n#endif",
        "# 1 \"board.dts\"\n#define W 800",
    ] {
        assert_eq!(
            hactive(preamble, "hactive = <W>;").unwrap(),
            800,
            "{preamble}"
        );
    }
}

#[test]
fn never_guesses_a_condition() {
    assert_refused(
        hactive("", "#ifdef WIDE\nhactive = <800>;\n#endif"),
        "`#ifdef WIDE` cannot be evaluated",
    );
    assert_refused(
        hactive("", "hactive =\n#if A\n<1>;\n#else\n<2>;\n#endif"),
        "`#if A` cannot be evaluated",
    );
    assert_refused(
        hactive(
            "#ifdef A\n#define W 1\n#else\n#define W 2\n#endif",
            "hactive = <W>;",
        ),
        "macro `W`",
    );
    assert_refused(
        hactive(
            "#include \"lost.h\"\n#ifndef W\n#define W 1\n#endif",
            "hactive = <W>;",
        ),
        "macro `W`",
    );
    assert_refused(hactive("#define W W", "hactive = <W>;"), "macro `W`");
    assert_refused(
        timing("t: panel-timing { VGA; };\n#if X\n/delete-node/ &t;\n#endif"),
        "`#if X`",
    );
    assert_eq!(
        hactive("#ifdef WIFI\n&mmc { status = \"okay\"; };\n#endif", "").unwrap(),
        640
    );
}

#[test]
fn later_definitions_override() {
    let base = "/ { lcd: panel { t: panel-timing { VGA; }; }; };";
    for change in [
        "&t { hactive = <800>; };",
        "&lcd { panel-timing { hactive = <800>; }; };",
        "&{/panel/panel-timing} { hactive = <800>; };",
        "/ { panel { panel-timing { hactive = <800>; }; }; };",
        "/ { fragment@0 { target = <&t>; __overlay__ { hactive = <800>; }; }; };",
        "/ { f { target-path = \"/panel\"; __overlay__ { panel-timing { hactive = <800>; }; }; \
         }; };",
    ] {
        assert_eq!(
            timing(&format!("{base}{change}")).unwrap().h.active.typ,
            800,
            "{change}"
        );
    }
    assert_refused(
        read_source(&format!("{base} /delete-node/ &lcd;")),
        "no timing found",
    );
    let replaced = "&lcd { /delete-node/ panel-timing; panel-timing { hactive = <800>; }; };";
    assert_refused(
        timing(&format!("{base}{replaced}")),
        "has no `clock-frequency`, `hfront-porch`",
    );
}

#[test]
fn native_mode_or_else_the_first_is_in_use() {
    let list = "&lcdif { list: display-timings { a { VGA; }; second: b { VGA; }; }; };";
    let flags = |change: &str| in_use(&format!("{list}{change}"));
    let expect = |a, b| vec![("a".to_owned(), a), ("b".to_owned(), b)];
    assert_eq!(flags(""), expect(true, false));
    assert_eq!(
        flags("&list { native-mode = <&second>; };"),
        expect(false, true)
    );
    assert_eq!(
        flags("&list { native-mode = <&elsewhere>; };"),
        expect(false, false)
    );
    assert_eq!(
        flags("&lcdif { status = \"disabled\"; };"),
        expect(false, false)
    );
    assert_eq!(
        read_source(list).unwrap().displays[1].name,
        "&lcdif/display-timings/b"
    );
}

#[test]
fn overlay_parameters_are_not_a_timing() {
    let text = "/ { t: panel-timing { VGA; }; __overrides__ { hactive = <&t>, \"hactive:0\"; }; };";
    assert_eq!(timing(text).unwrap().figures(), VGA_NUMBERS);
}

#[test]
fn follows_includes_beside_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = folder.path().join(name);
        std::fs::write(&path, text.replace("VGA;", VGA)).unwrap();
        path
    };
    write("size.h", "#include \"empty.dtsi\"\n#define W 800\n");
    write("empty.dtsi", "");
    let module = write("module.dtsi", "/ { t: panel-timing { VGA; }; };");
    let board = "#include \"size.h\"\n/include/ \"module.dtsi\"\n#include \"lost.dtsi\"\n&t { \
        hactive = <W>; };";
    let found = read_file(&write("board.dts", board)).unwrap();
    assert_eq!(found.displays[0].place.file(), module.to_str().unwrap());
    assert!(
        found.warnings[0]
            .to_string()
            .contains("`lost.dtsi` was not found")
    );
    assert_eq!(only(Ok(found)).unwrap().h.active.typ, 800);

    assert_refused(
        read_file(&write("loop.dts", "#include \"loop.dts\"\n")),
        "nested more than 32 deep",
    );
    assert_refused(
        read_file(&write("bare.dts", "#include \"lost.dtsi\"\n")),
        "no timing found, and the included",
    );
}
