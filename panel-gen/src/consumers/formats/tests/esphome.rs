use super::*;

const WVGA: [u32; 9] = [16_500_000, 800, 40, 48, 88, 480, 13, 3, 32];

const PORCHES: &str = "
    hsync_front_porch: 40
    hsync_pulse_width: 48
    hsync_back_porch: 88
    vsync_front_porch: 13
    vsync_pulse_width: 3
    vsync_back_porch: 32";

/// `keys` are separated by `;`.
fn display(before: &str, keys: &str) -> Result<Displays, Diagnostic> {
    let keys = keys
        .replace("; ", "\n    ")
        .replace("PORCHES", PORCHES.trim_start());
    read_text(&format!(
        "{before}\nwifi:\n  password: !secret wifi\ndisplay:\n  - {keys}\n"
    ))
}

const PLAIN: &str = "platform: mipi_rgb; model: rpi; dimensions: 800x480; PORCHES";

#[test]
fn only_the_clock_edge_can_be_set() {
    let found = |more| display("", &format!("{PLAIN}; pclk_frequency: 16.5MHz; {more}"));
    assert_reads(found("lambda: !lambda return 1;"), WVGA, "LLHH");
    assert_reads(found("pclk_inverted: off"), WVGA, "LLHL");
    let porch = "hsync_back_porch: 4";
    assert_eq!(
        advice(found(""), Signal::ClockEdge),
        [porch, "pclk_inverted: false"]
    );
    assert_eq!(advice(found(""), Signal::HSync), [porch]);
}

#[test]
fn the_output_of_esphome_config_is_read_with_its_log() {
    let before = "```yaml\nINFO ESPHome 2026.6.5\nWARNING GPIO45 is a strapping pin: take care";
    let keys = format!("{PLAIN}; pclk_frequency: 16500000.0\nINFO Configuration is valid!\n```");
    assert_reads(display(before, &keys), WVGA, "LLHH");
}

#[test]
fn each_platform_has_its_own_defaults() {
    for platform in ["rpi_dpi_rgb", "\"st7701s\""] {
        let keys = format!("platform: {platform}; dimensions: {{width: 480, height: 0x1e0}}");
        assert_reads(
            display("", &keys),
            [16_000_000, 480, 20, 10, 10, 480, 10, 10, 10],
            "LLHH",
        );
    }
    assert_eq!(only(display("", PLAIN)).unwrap().clock_hz.typ, 40_000_000);
    let preset = display("", "platform: mipi_rgb; model: acme-4; dimensions: 480x480");
    assert_refused(only(preset), "is left to the model ACME-4");
}

#[test]
fn substitutions_and_anchors_are_followed() {
    let before = format!(
        "substitutions:\n  mhz: '16.5'\n  clock: ${{mhz}} MHz\n  wide: 800\n.porches: \
         &porches{PORCHES}"
    );
    let keys =
        "platform: rpi_dpi_rgb; <<: *porches; pclk_frequency: $clock; dimensions: ${ wide }x480";
    assert_reads(display(&before, keys), WVGA, "LLHH");
}

#[test]
fn a_hidden_value_is_never_guessed() {
    for (before, key, cause) in [
        (
            "",
            "hsync_back_porch: ${porch}",
            "`porch` is not a substitution of this file",
        ),
        (
            "substitutions: {a: 1}",
            "hsync_back_porch: ${a + 1}",
            "`a + 1` is not a substitution",
        ),
        (
            "substitutions: {a: $a}",
            "hsync_back_porch: $a",
            "never end",
        ),
        (
            "",
            "hsync_back_porch: !secret porch",
            "`!secret` hides this value",
        ),
        (
            "",
            "<<: !include timing.yaml",
            "may come from this `!include`",
        ),
        (
            "",
            "hsync_back_porch: -3",
            "a whole number from 0, not `-3`",
        ),
        ("", "pclk_frequency: 16mhz", "a frequency such as 16MHz"),
        ("", "a: [", "this is not valid YAML"),
    ] {
        let keys = format!("platform: st7701s; dimensions: 480x480; {key}");
        assert_refused(only(display(before, &keys)), cause);
    }
}
