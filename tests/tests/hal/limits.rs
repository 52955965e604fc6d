//! What a driver's fields cannot hold is refused.

use panel_gen_tests::Sandbox;

use crate::{H, V, own_panel};

#[track_caller]
fn assert_refused(folder: &Sandbox, target: &str, why: &str) {
    folder
        .panel_gen(&[
            "generate",
            "own.ron",
            "--target",
            target,
            "--out-dir",
            "out",
        ])
        .exits(1)
        .says(why);
    assert!(folder.list("out").is_empty());
}

#[test]
fn the_largest_value_of_each_field_fits_and_one_more_is_refused() {
    let (active, front, sync, back) = (0, 1, 2, 3);
    for (target, vertical, part, largest, why) in [
        (
            "stm32cube",
            false,
            active,
            4073,
            "a horizontal total of 1 to 4096, not 4097",
        ),
        (
            "stm32cube",
            true,
            active,
            2015,
            "a vertical total of 1 to 2048, not 2049",
        ),
        (
            "esp-idf",
            false,
            active,
            4073,
            "a horizontal total of 1 to 4096, not 4097",
        ),
        (
            "esp-idf",
            true,
            active,
            991,
            "a vertical total of 1 to 1024, not 1025",
        ),
        (
            "esp-idf",
            false,
            sync,
            128,
            "a horizontal sync of 1 to 128, not 129",
        ),
        (
            "esp-idf",
            true,
            sync,
            128,
            "a vertical sync of 1 to 128, not 129",
        ),
        (
            "esp-idf",
            false,
            back,
            2041,
            "a horizontal sync plus back porch of 1 to 2048, not 2049",
        ),
        (
            "esp-idf",
            true,
            back,
            253,
            "a vertical sync plus back porch of 1 to 256, not 257",
        ),
        (
            "nxp-elcdif",
            false,
            front,
            255,
            "a horizontal front porch of 0 to 255, not 256",
        ),
        (
            "nxp-elcdif",
            false,
            sync,
            255,
            "a horizontal sync of 0 to 255, not 256",
        ),
        (
            "nxp-elcdif",
            false,
            back,
            255,
            "a horizontal back porch of 0 to 255, not 256",
        ),
        (
            "nxp-elcdif",
            true,
            front,
            255,
            "a vertical front porch of 0 to 255, not 256",
        ),
        (
            "nxp-elcdif",
            true,
            sync,
            255,
            "a vertical sync of 0 to 255, not 256",
        ),
        (
            "nxp-elcdif",
            true,
            back,
            255,
            "a vertical back porch of 0 to 255, not 256",
        ),
    ] {
        let with = |value| {
            let mut axes = [H, V];
            axes[usize::from(vertical)][part] = value;
            own_panel("", axes[0], axes[1])
        };
        with(largest)
            .panel_gen(&["generate", "own.ron", "--target", target, "-o", "-"])
            .ok();
        assert_refused(&with(largest + 1), target, why);
    }
}

#[test]
fn a_sync_of_zero_is_refused_where_the_register_holds_one_less() {
    for target in ["stm32cube", "esp-idf"] {
        assert_refused(
            &own_panel("", [480, 5, 0, 11], V),
            target,
            "a horizontal sync of 1 to",
        );
        assert_refused(
            &own_panel("", H, [272, 13, 0, 17]),
            target,
            "a vertical sync of 1 to",
        );
    }
}

#[test]
fn serial_rgb_is_refused_by_drivers_that_cannot_send_it() {
    let serial = own_panel("bus: SerialRgb888", H, V);
    assert_refused(&serial, "stm32cube", "cannot drive serial RGB");
    assert_refused(&serial, "nxp-elcdif", "cannot drive serial RGB");
    assert_refused(
        &own_panel("bus: SerialRgb888Delta", H, V),
        "esp-idf",
        "cannot drive delta serial RGB",
    );
    assert_refused(
        &own_panel("bus: SerialRgb888", [480, 5, 43, 11], V),
        "esp-idf",
        "sync of 1 to 128, not 129",
    );
}

#[test]
fn the_controller_that_a_refusal_names_finds_a_timing_that_fits() {
    for (target, controller, typical) in [
        ("stm32cube", "stm32h7-ltdc", 4000),
        ("esp-idf", "esp32s3", 200),
        ("nxp-elcdif", "imxrt-elcdif", 300),
    ] {
        let folder = own_panel("", H, V);
        let loose = folder
            .read("own.ron")
            .replace(
                "HSync, exactly: 7",
                &format!("HSync, min: 1, typ: {typical}"),
            )
            .replace("exactly: 27", "min: 20, typ: 27, max: 30");
        folder.write("own.ron", loose);
        assert_refused(&folder, target, &format!("`--controller {controller}`"));
        let fit = ["--controller", controller, "--clock", "27MHz"];
        folder
            .panel_gen(
                &[
                    &["generate", "own.ron", "--target", target, "-o", "-"],
                    &fit[..],
                ]
                .concat(),
            )
            .ok();
    }
}
