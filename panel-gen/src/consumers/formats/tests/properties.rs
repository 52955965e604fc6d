//! For every format: any timing comes back out, and no damage makes a reader panic.

use panel_import::Reading;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;

/// One text for each format. `<x>` stands for a figure, or for one of the sums of [`fill`].
const TEMPLATES: [&str; 16] = [
    "dtoverlay=vc4-kms-dpi-generic,clock-frequency=<hz>,hactive=<w>,hfp=<hf>\n[all]
     dtparam=hsync=<hs>,hbp=<hb>,vactive=<h>,vfp=<vf>,vsync=<vs>,vbp=<vb>,de-invert",
    "dpi_output_format=0x17\ndpi_timings=<w> 0 <hf> <hs> <hb> <h> 0 <vf> <vs> <vb> 0 0 0 60 0 \
     <hz> 1",
    "substitutions: {w: <w>}\nbase: &base {pclk_frequency: <khz>kHz}\ndisplay:\n- platform: st7701s
  <<: *base\n  dimensions: ${w}x<h>\n  hsync_front_porch: <hf>\n  hsync_pulse_width: <hs>
  hsync_back_porch: <hb>\n  vsync_front_porch: <vf>\n  vsync_pulse_width: <vs>
  vsync_back_porch: <vb>",
    "#define HZ(k) ((k) * 1000)\nconst int W = <w>;\nT t = { .pclk_hz = HZ(<khz>), .h_res = W,
     .v_res = <h>, .hsync_front_porch = <hf>, .hsync_pulse_width = <hs>, .hsync_back_porch = <hb>,
     .vsync_front_porch = <vf>, .vsync_pulse_width = <vs>, .vsync_back_porch = <vb>, .flags = \
     {0} };",
    "Arduino_ESP32RGBPanel p(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20, 1, <hf>, <hs>, \
     <hb>,
     1, <vf>, <vs>, <vb>, 1, <hz>); auto *g = new Arduino_RGB_Display(<w>, <h>, &p);",
    "void f() { { auto c = p.config(); c.panel_width = <w>; c.panel_height = <h>; } { auto c = g();
     c.freq_write = <hz>; c.hsync_front_porch = <hf>; c.hsync_pulse_width = <hs>;
     c.hsync_back_porch = <hb>; c.vsync_front_porch = <vf>; c.vsync_pulse_width = <vs>;
     c.vsync_back_porch = <vb>; } }",
    "#define A_LTDC_PIXEL_CLOCK_HZ <hz>\nvoid f(H *l) { l->Init.HorizontalSync = <hs> - 1;
     l->Init.AccumulatedHBP = <hsb> - 1; l->Init.AccumulatedActiveW = <hsb> + <w> - 1;
     l->Init.TotalWidth = <ht> - 1; l->Init.VerticalSync = <vs> - 1; l->Init.TotalHeigh = <vt> - 1;
     l->Init.AccumulatedVBP = <vsb> - 1; l->Init.AccumulatedActiveH = <vsb> + <h> - 1; }",
    "#define A_ELCDIF_PIXEL_CLOCK_HZ <hz>\n#define A { .panelWidth = <w>, .panelHeight = <h>, \\
     .hsw = <hs>, .hfp = <hf>, .hbp = <hb>, .vsw = <vs>, .vfp = <vf>, .vbp = <vb>, .dataBus = 1 }",
    "static const struct drm_display_mode m[] = { { .clock = <khz>, .hdisplay = <w>,
     .hsync_start = <w> + <hf>, .hsync_end = <ht> - <hb>, .htotal = <ht>, .vdisplay = <h>,
     .vsync_start = (<h> + <vf>), .vsync_end = <vt> - <vb>, .vtotal = <vt> } };
     static const struct panel_desc p = { .modes = m, .num_modes = ARRAY_SIZE(m) };",
    "struct display_timing t = { .pixelclock = { 1, <hz>, 900000000 }, .hactive = <w>,
     .hfront_porch = { .typ = <hf> }, .hsync_len = <hs>, .hback_porch = <hb>, .vactive = <h>,
     .vfront_porch = <vf>, .vsync_len = <vs>, .vback_porch = <vb> };",
    "mode \"a\"\ngeometry <w> <h> <w> <h> 32\ntimings <ps> <hb> <hf> <vb> <vf> <hs> <vs>\nendmode",
    "x:<w>,y:<h>,pclk_khz:<khz>,le:<hb>,ri:<hf>,up:<vb>,lo:<vf>,hs:<hs>,vs:<vs>",
    "DTD 1: <w>x<h> 60 Hz <mhz> MHz\n Hfront <hf> Hsync <hs> Hback <hb> Hpol N
     Vfront <vf> Vsync <vs> Vback <vb> Vpol N",
    "&lcd0 { lcd_x = <<w>>; lcd_y = <<h>>; lcd_dclk_freq = <<mhz>>; lcd_ht = <<ht>>; lcd_if = <3>;
     lcd_hbp = <<hsb>>; lcd_hspw = <<hs>>; lcd_vt = <<vt>>; lcd_vbp = <<vsb>>; lcd_vspw = \
     <<vs>>; };",
    ":H,A,<w>,<h>,16,RGB,1,2,3,4,-1,5,6,7,8,9,10,11,12,13,14,15,16,17,18,21,38,<mhz>
     :V,1,<hf>,<hs>,<hb>,1,<vf>,<vs>,<vb>,0\n:IS,39,40,41,42\n3A,1,55\n11,80\n29,0\n:B,40,2\n#",
    "K = const(1000)\nwake = bytes((b'\\x3a\\x01U' b'\\x11\\x80x'))
t = {'frequency': <khz> * K, 'width': <w>, 'height': <h>, 'hsync_front_porch': <hf>,
     'hsync_pulse_width': <hs>, 'hsync_back_porch': <hb>, 'vsync_front_porch': <vf>,
     'vsync_pulse_width': <vs>, 'vsync_back_porch': <vb>, 'hsync_idle_low': False,
     'pclk_active_high': True, 'de_idle_high': False}",
];

const PIECES: &str = "{~}~(~)~[~]~,~.~=~==~+=~&~*~;~:~|~-~->~/~/*~*/~//~\"~'~\\~\n~\n  \
    ~#~$~${~!a ~<<: ~\
    *base~&a ~\n#if A\n~\n#else\n~\n#endif\n~\n#define ~case~if~const~0~0x~65536~4294967295~\
    99999999999999999999~µ~…~[none]~endmode~(u8)";

fn fill(template: &str, figures: [u32; 9]) -> String {
    let [hz, w, hf, hs, hb, h, vf, vs, vb] = figures;
    #[rustfmt::skip]
    let values = [
        ("hz", hz), ("khz", hz / 1000), ("mhz", hz / 1_000_000),
        ("ps", 1_000_000_000 / (hz / 1000)),
        ("w", w), ("hf", hf), ("hs", hs), ("hb", hb), ("hsb", hs + hb), ("ht", w + hf + hs + hb),
        ("h", h), ("vf", vf), ("vs", vs), ("vb", vb), ("vsb", vs + vb), ("vt", h + vf + vs + vb),
    ];
    let replace = |text: String, (name, value): (&str, u32)| {
        text.replace(&format!("<{name}>"), &value.to_string())
    };
    values.into_iter().fold(template.to_owned(), replace)
}

/// Timings that every format can hold.
fn figures() -> impl Strategy<Value = [u32; 9]> {
    (
        5..30_u32,
        [7..125_u32, 100..2000],
        [0..128_u32, 1..128, 0..128],
        [0..64_u32, 1..64, 0..64],
    )
        .prop_map(|(mhz, [w, h], [hf, hs, hb], [vf, vs, vb])| {
            [mhz * 1_000_000, w * 16, hf, hs, hb, h, vf, vs, vb]
        })
}

/// Both commands get an answer that can be shown, and each draft is a file that can be read.
fn assert_survives(bytes: &[u8]) {
    let content = Content::from_bytes("pasted", bytes);
    for display in read_with(&content, &Options::default())
        .into_iter()
        .flat_map(|found| found.displays)
    {
        match &display.timing {
            Ok(timing) => drop(display.notation.changes(&FoundTiming::default(), timing)),
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
    let options = Options::default();
    let candidates = match panel_import::read(&content, &all(), &options, &mut Vec::new()) {
        Ok(Reading::Sheets(import)) => import.candidates,
        Ok(Reading::Displays(found)) => {
            panel_import::candidates(&found.displays, &content, &options)
        }
        Err(_) => Vec::new(),
    };
    for text in candidates
        .into_iter()
        .filter_map(|candidate| Some(candidate.draft.ok()?.to_string()))
    {
        if let Err(error) = panel_import::lint("p.ron", &text) {
            assert!(error.is_finding, "{error}\n{text}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_timing_comes_back_out(template in select(&TEMPLATES[..]), figures in figures()) {
        let text = fill(template, figures);
        let timing = only(read_text(&text)).unwrap_or_else(|error| panic!("{error}"));
        prop_assert_eq!(timing.figures(), figures, "{}", text);
    }

    #[test]
    fn any_edit_gives_an_answer(
        template in select([&TEMPLATES[..], &["EDID"]].concat()),
        edits in prop::collection::vec(
            (any::<Index>(), 0..8_usize, select(PIECES.split('~').collect::<Vec<_>>())),
            1..4,
        ),
    ) {
        let dump = edid::dump(|at, bytes| format!("{at:02x}: {}", bytes.join(" ")));
        let text = fill(&template.replace("EDID", &dump), VGA_NUMBERS);
        let mut text: Vec<char> = text.chars().collect();
        for (at, cut, piece) in edits {
            let at = at.index(text.len());
            text.splice(at..(at + cut).min(text.len()), piece.chars());
        }
        assert_survives(String::from_iter(text).as_bytes());
    }

    #[test]
    fn any_edid_gives_an_answer(descriptor: [u8; 18], extension: [u8; 32]) {
        let mut base = edid::block();
        base[54..72].copy_from_slice(&descriptor);
        base[126] = 1;
        let extension = edid::with_checksum([&[0x02], &extension.repeat(4)[1..]].concat());
        assert_survives(&[edid::with_checksum(base), extension].concat());
    }
}

#[test]
fn depth_and_size_are_bounded() {
    let c = |text: String| format!("{text}\nT t = {{ .hsync_pulse_width = 1 }};");
    let yaml = |text: String| format!("platform: st7701s\n{text}");
    let chain = (1..200).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1));
    let many = |line: &dyn Fn(u32) -> String| (0..300).map(line).collect::<String>();
    for (text, cause) in [
        (c("{".repeat(5000)), "nested more than 64 deep"),
        (c("#if A\n".repeat(5000)), "nested more than 64 deep"),
        (
            c(format!("T a = {}{};", "{".repeat(5000), "}".repeat(5000))),
            "nested too deeply",
        ),
        (
            many(&|n| format!("T t{n} = {{ .hsync_pulse_width = 1 }};")),
            "more than 256 timings",
        ),
        (
            many(&|_| "DRM_MODE(1);".into()),
            "called more than 256 times",
        ),
        (
            yaml(format!("a:\n{}1", "- ".repeat(5000))),
            "nested more than 64 deep",
        ),
        (
            yaml(format!("a0: &a0 1\n{}", chain.collect::<String>())),
            "nested more than 64 deep",
        ),
        (
            many(&|_| "- platform: st7701s\n".into()),
            "more than 256 timings",
        ),
        (
            many(&|_| "geometry 1\ntimings 1\nendmode\n".into()),
            "more than 256 timings",
        ),
        (
            many(&|_| "x:1,y:1,le:1,ri:1\n".into()),
            "more than 256 timings",
        ),
        (
            many(&|n| format!("[gpio{n}=1]\ndpi_timings=1\n")),
            "more than 256 timings",
        ),
        (many(&|_| "DTD\nHfront 1\n".into()), "more than 256 timings"),
        (
            format!("DotClockFramebuffer({}", "[".repeat(5000)),
            "nested more than 48 deep",
        ),
        (
            many(&|_| "DotClockFramebuffer(hsync_pulse_width=1)\n".into()),
            "more than 256 timings",
        ),
        ("dpi_timings=1\n".repeat(3000), "more than 2000 settings"),
        (c(" ".repeat(4 << 20)), "larger than 4 MiB"),
    ] {
        assert_refused(read_text(&text), cause);
    }
}
