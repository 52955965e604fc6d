use super::*;

const NUMBERS: &str = "640 656 752 800 480 490 492 525";

#[test]
fn reads_every_notation() {
    for line in [
        "25.175 # -hsync +vsync",
        "\"640 x 480\"\t25.175  # -HSync +VSync",
        "  ModeLine \"640x480_60.00\" 25.1750004 # −hsync +vsync",
        "xrandr --newmode 640x480 25.175 # -hsync +vsync",
        "[  12.3] (II) modeset(0): Modeline \"640x480\"x59.9 25.175 # -hsync +vsync (31.5 kHz e)",
        "\tmode: \"640x480\": 60 25175 # 0x48 0x6",
        "[drm] Modeline \"640x480\": 60 25175 # 0x48 0x6",
    ] {
        let line = line.replace('#', NUMBERS);
        let file = format!("# 640x480 59.94 Hz; Modeline 1 2\r\n\r\n{line}\r\n");
        for timing in [
            read_modeline(&line),
            only(read_bytes(Path::new("mode.txt"), file.as_bytes())),
        ] {
            let timing = timing.unwrap();
            assert_eq!(timing.figures(), VGA_NUMBERS, "{line}");
            assert_eq!(levels(&timing), "LH--", "{line}");
        }
    }
}

#[test]
fn flags_are_optional() {
    let timing = read_modeline(&format!("25 {NUMBERS} Interlace")).unwrap();
    assert_eq!(
        (timing.clock_hz.typ, &levels(&timing)[..]),
        (25_000_000, "----")
    );
    assert_eq!(timing.scan_flags, ["interlaced"]);
}

#[test]
fn names_what_is_wrong() {
    for (line, cause) in [
        ("", "this has 0"),
        ("25.175 640 656 752 800 480 490 492 -hsync", "this has 8"),
        ("60 25175 #", "this has 10"),
        ("25,175 #", "`25,175` is not a clock in MHz"),
        ("25MHz #", "`25MHz` is not a clock in MHz"),
        ("25175 #", "above 4294 MHz"),
        ("25.175 640 16 96 48 480 10 2 33", "positions, not lengths"),
        (
            "25.175 640 656 752 800.5 480 490 492 525",
            "`800.5` is not a 32-bit whole number",
        ),
        ("25.175 # +hsync -hsync", "both +hsync and -hsync"),
        ("25.175 # hsync", "flag `hsync`"),
    ] {
        assert_refused(read_modeline(&line.replace('#', NUMBERS)), cause);
    }
}

#[test]
fn a_configuration_file_has_several() {
    let text = format!(
        "Section \"Monitor\"\n Modeline \"a\" 25 {NUMBERS}\n Modeline \"b\" 26 640\nEndSection\n"
    );
    let found = read_bytes(Path::new("xorg.conf"), text.as_bytes()).unwrap();
    let read: Vec<_> = found
        .displays
        .iter()
        .map(|display| (display.name.as_str(), display.timing.is_ok()))
        .collect();
    assert_eq!(read, [("a", true), ("b", false)]);
    assert_eq!(found.displays[1].place.to_string(), "xorg.conf:3:1");
    assert_refused(
        read_bytes(Path::new("notes.txt"), b"no modeline here"),
        "none of the formats",
    );
}
