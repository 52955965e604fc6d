//! The headings of sections.

pub const ABSOLUTE: &str = "absolute maximumrating limitingvalue 絶対最大 绝对最大 极限 極限";
pub const OPERATING: &str = "electricalchar electricalspec dcchar dcelectrical operatingcond \
                             operationcond recommended 電気的特性 电气特性";
pub const BACKLIGHT: &str =
    "backlight back-light ledchar leddriv ledconverter バックライト 背光 b/l";
/// Their voltages and temperatures are not the display's.
pub const NOT_THE_DISPLAY: &str = "touchpanel touchscreen ctp 触摸 reliability optical 光学 tpchar";
pub const CONTENTS: &str = "contents content index 目次 目录 revisionhistory ofrevisions";

pub const WAVEFORM: &str = "timingdiagram timingwave timingchart waveform datainputformat \
                            clockanddata タイミング波形 タイミングチャート 时序图 時序圖 timingfigure";
pub const OTHER_SIGNALS: &str = "spi serial reset i2c 8080";
/// A heading of the power sequence has a word of each of these two.
pub const POWER: &str = "power 電源 电源 上电 入力電圧";
pub const SEQUENCE: &str = "sequence on/off timing シーケンス 时序 時序";
pub const INIT: &str = "initialcode initializationcode initialisationcode initcode initialsetting \
                        initialsequence initializationsequence initsequence commandsequence \
                        初始化代码";
pub const LVDS_MAPPING: &str = "datamapping lvdsmapping bitmapping lvdsdataformat lvdsformat \
                                lvdsinterface lvdsinputsignal lvdsdatainput";

/// The headings over pictures that are worth reading.
#[cfg(feature = "pdf")]
pub mod of_pictures {
    pub const TIMING: &str = "timing acchar acelectrical interfacechar signalchar 时序 時序 \
                              タイミング syncmode datainputformat";
    pub const PINS: &str = "pinassign pindescri pinconfig pinconnect pindefin pinfunc \
                            interfacesignal interfacedescri interfaceconnect inputterminal 接口 引脚";
    pub const RATINGS: &str = "absolute electrical dcchar operatingcond backlight 电气";
    /// A table of timing, ratings, pins or sizes has a word that starts with one of these.
    pub const TELLING: &str = "porch hsync vsync horizon vertical blank dclk pclk dotclk clkin \
                               frame supply rated current forward led vdd vcc temperature gnd \
                               ground resolution outline power";
    pub const GENERAL: &str = "general feature 规格";
}
