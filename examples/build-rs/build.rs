//! Writes `lcd.h`, for C code that is built with the crate, and `lcd_timing.rs` to `OUT_DIR`.

fn main() -> Result<(), panel_gen::Error> {
    panel_gen::Generator::new()
        .panel("board.ron")
        .target("c")
        .template("timing.rs.tera")
        .build()?;
    Ok(())
}
