//! Spellings of units that the datasheet format does not have, without spaces.

/// Hours have no place in a timing table, so `h` is a line. A row of a lifetime knows better.
pub const SPELLINGS: [(&str, &str); 6] = [
    (
        "clock",
        "クロック ｸﾛｯｸ 时钟 時鐘 時脈 pck dck tp tcp cycle cycles tosc",
    ),
    (
        "line",
        "h ライン ﾗｲﾝ 行 1h hline hlines h-line hcycle hsyncs hp thd tlp thsync ths row rows",
    ),
    ("V", "vdc volt volts"),
    ("A", "adc amean"),
    ("mA", "madc"),
    ("°C", "oc 0c \u{fffd}c ˚c ゜c deg.c"),
];

/// What may stand before `clk` or `clock` in a unit.
pub const STARTS_OF_CLOCKS: &str = "t d p dot tdot pixel pix rx trx lv tlv n m tp td 1";

/// What may follow a `/` without changing what a unit measures.
pub const PER: &str = "led string strings chain ch channel lane";

/// Units of no count, rate or period.
pub const UNRELATED: &str = "ui tui mbps gbps kbps bps mbit gbit mb gb mm cm w mw ohm kohm ω kω pf \
                             nf uf µf db ppm bit bits byte bytes lane lanes cd g deg mv v ma";
