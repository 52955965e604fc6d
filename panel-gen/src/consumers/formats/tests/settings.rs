//! The formats that are a few lines of settings: config.txt, fb.modes and U-Boot's mode.

use super::*;

const WQVGA: [u32; 9] = [9_000_000, 480, 8, 5, 43, 272, 7, 3, 12];

const KMS: &str = "dtparam=audio=on
dtoverlay=vc4-kms-dpi-generic,hactive=480,hfp=8,hsync=5,hbp=43
dtparam=vactive=272,vfp=7,vsync=3,vbp=12 # from the datasheet
dtparam=clock-frequency=9000000,i2c_arm=off,spi=off\n";

fn kms(more: &str) -> Result<Displays, Diagnostic> {
    read_text(&format!("{KMS}{more}"))
}

#[test]
fn the_pi_overlay_is_active_high_unless_inverted() {
    assert_reads(kms(""), WQVGA, "HHHH");
    assert!(kms("").unwrap().warnings.is_empty());
    assert_reads(
        kms("dtparam=hsync-invert,pixclk-invert,rgb888"),
        WQVGA,
        "LHHL",
    );
    assert_eq!(only(kms("dtparam=rgb888")).unwrap().bus, Some(Bus::Rgb888));
    let own = [29_500_000, 800, 24, 72, 96, 480, 3, 10, 7];
    assert_reads(
        read_text("dtoverlay=vc4-kms-dpi-generic:de-invert"),
        own,
        "HHLH",
    );
    assert_eq!(
        advice(kms(""), Signal::VSync),
        ["dtparam=hbp=4", "dtparam=vsync-invert"]
    );
    assert_eq!(
        advice(kms("dtparam=de-invert"), Signal::De)[1],
        "# remove de-invert"
    );
}

#[test]
fn what_the_firmware_ignores_is_ignored_and_named() {
    for (more, polarities, cause) in [
        (
            "dtparam=hsync_invert",
            "HHHH",
            "did you mean `hsync-invert`?",
        ),
        ("dtparam=hback-porch=1", "HHHH", "ignores `hback-porch`"),
        (
            "dtoverlay=gpio-fan\ndtparam=hfp=1",
            "HHHH",
            "the last `dtoverlay` before it",
        ),
        (
            "dtparam=de-invert=0",
            "HHLH",
            "inverts whatever its value is",
        ),
        (
            &format!("dtparam={}", "rotate=0,".repeat(11)),
            "HHHH",
            "only 98 characters",
        ),
    ] {
        assert_warns(&kms(more).unwrap(), cause);
        assert_reads(kms(more), WQVGA, polarities);
    }
}

#[test]
fn each_filter_may_give_another_timing() {
    assert_reads(
        kms("[none]\ndtparam=hfp=1\n[pi4]\narm_boost=1"),
        WQVGA,
        "HHHH",
    );
    let displays = kms("[pi5]\ndtparam=hfp=1\n[all]\ndtparam=hbp=2")
        .unwrap()
        .displays;
    assert_eq!(displays[1].name, "vc4-kms-dpi-generic under [pi5]");
    let axes: Vec<FoundAxis> = displays
        .into_iter()
        .map(|display| display.timing.unwrap().h)
        .collect();
    assert_eq!(
        axes,
        [FoundAxis::new(480, 8, 5, 2), FoundAxis::new(480, 1, 5, 2)]
    );
}

#[test]
fn dpi_timings_settles_only_the_clock_edge() {
    let legacy = |more| {
        read_text(&format!(
            "dpi_timings=480 0 8 5 43 272 1 7 3 12 0 0 0 57 0 9000000 3\n{more}"
        ))
    };
    assert_reads(legacy(""), WQVGA, "???-");
    assert_reads(legacy("dpi_output_format=0x7f216"), WQVGA, "???L");
    assert_reads(
        legacy("hdmi_timings=1\ndpi_output_format=23"),
        WQVGA,
        "???H",
    );
    assert_warns(
        &legacy("dpi_mode=82").unwrap(),
        "only with dpi_group=2 and dpi_mode=87",
    );
    assert_refused(
        only(read_text("hdmi_timings 480 0 8")),
        "takes 17 numbers, not 3",
    );
    assert_eq!(
        advice(legacy("dpi_output_format=0x17"), Signal::ClockEdge),
        [
            "dpi_timings=480 0 8 5 4 272 1 7 3 12 0 0 0 62 0 9000000 3",
            "dpi_output_format=0x217"
        ]
    );
}

#[test]
fn fb_modes_has_the_back_porch_first_and_a_period() {
    let mode = |more| {
        read_text(&format!(
            "mode \"480x272-57\"\n  # D: 9.000 MHz\n  geometry 480 272 480 544 16\n  \
             timings 111111 43 8 12 7 5 3\n  {more}\nendmode\n"
        ))
    };
    assert_reads(mode(""), WQVGA, "LL--");
    assert_reads(mode("accel true vsync high hsync low"), WQVGA, "LH--");
    assert_eq!(only(mode("laced true")).unwrap().scan_flags, ["interlaced"]);
    assert_refused(
        only(mode("timings 0 0 0 0 0 0 0")),
        "as a DRM driver reports them",
    );
    assert_eq!(
        advice(mode(""), Signal::HSync),
        ["timings 111111 4 8 12 7 5 3", "hsync high"]
    );
}

#[test]
fn u_boot_has_margins_and_leaves_the_syncs_open() {
    let mode = "x:480,y:272,depth:18,pclk_khz:9000,le:43,ri:8,up:12,lo:7,hs:5,vs:3,sync:3,vmode:0";
    for text in [
        format!("CONFIG_ARM=y\nCONFIG_VIDEO_LCD_MODE=\"{mode}\"\n"),
        format!(
            "setenv videomode video=ctfb:{}",
            mode.replace("pclk_khz:9000", "pclk:111111")
        ),
    ] {
        assert_reads(read_text(&text), WQVGA, "??--");
    }
    let misspelt = read_text(&mode.replace("ri:", "re:")).unwrap();
    assert_warns(&misspelt, "U-Boot ignores `re`");
    assert_refused(only(Ok(misspelt)), "has no `ri`");
    assert_eq!(advice(read_text(mode), Signal::HSync), ["le:4"]);
}
