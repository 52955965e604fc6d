//! The power sequence.

use super::import;

const SHEET: &str = "3. Electrical characteristics
Item|Symbol|Min.|Typ.|Max.|Unit
Supply voltage|VDD|3.0|3.3|3.6|V
Gate voltage|AVDD|9|10|11|V
===
6. Power sequence";
const WAITS: &str = "Item|Symbol|Min.|Max.|Unit";

#[test]
fn a_wait_with_only_a_number_is_left_to_the_user() {
    import(&format!(
        "{SHEET}\nSymbol|Min.|Max.|Unit\nT1|0.4|12|ms\nT2|150|-|ms"
    ))
    .has(&["// ", "of: SPAN", "\"T1\"", "min: \"0.4\"", "max: \"12\""])
    .has(&["// To do", "T1, T2 (page 2)"])
    .has(&["unknown:", "page 2"])
    .lacks(&["(of: OnDelay"]);
}

#[test]
fn waits_may_be_inequalities() {
    import(&format!(
        "{SHEET}\n300 us < t1 ≤ 15 ms and 1 s ≤ t2\nt3 > 40 msec"
    ))
    .has(&["\"t1\"", "min: \"0.3\"", "max: \"15\"", "\"ms\""])
    .has(&["\"t2\"", "min: \"1\"", "\"s\""])
    .has(&["\"t3\"", "min: \"40\"", "\"ms\""]);
}

#[test]
fn words_say_what_a_wait_spans() {
    let rows = "VDD rise time|t1|1|9|ms
VDD on to AVDD on|t2|5|-|ms
AVDD on to valid data|t3|7|-|ms
Valid data to backlight on|t4|90|-|ms
Backlight off to end of valid data|t5|60|-|ms";
    import(&format!("{SHEET}\n{WAITS}\n{rows}"))
        .has(&["on: [Supply(\"VDD\"), Supply(\"AVDD\"), Signals, Backlight]"])
        .has(&["(of: Rise(\"VDD\")", "\"t1\""])
        .has(&["(of: OnDelay(Supply(\"AVDD\"), Signals)", "min: \"7\""])
        .has(&["(of: OffDelay(Backlight, Signals)", "min: \"60\""])
        .lacks(&["unknown:"]);
    import(&format!(
        "{SHEET}\n{WAITS}\n{rows}\nVDD on to black video|t6|0|80|ms"
    ))
    .has(&["// ", "of: SPAN", "\"t6\""])
    .has(&["unknown:"]);
}

#[test]
fn an_order_needs_no_backlight() {
    import(&format!(
        "{SHEET}\nPower on: VDD/AVDD→Video & logic signal\nPower off: Signal→AVDD→VDD"
    ))
    .has(&["on: [Supply(\"VDD\"), Supply(\"AVDD\"), Signals]"])
    .has(&["off: [Signals, Supply(\"AVDD\"), Supply(\"VDD\")]"]);
}
