mod lcd {
    include!(concat!(env!("OUT_DIR"), "/lcd_timing.rs"));
}

fn main() {
    println!(
        "{} x {} at {} Hz",
        lcd::WIDTH,
        lcd::HEIGHT,
        lcd::PIXEL_CLOCK_HZ
    );
}
