//! The rows of the tables of ratings.

/// The symbols of rails, in capitals. The group is the rail's name, so that `Vcc-Vss` is VCC.
pub const RAIL: &str = concat!(
    r"^(?:LCD_(?:(VG[HL]|VCOM))|((?:[ADLPT]|IO|EL|LCD_?|LCM_?|LED_?|BL_?)?V_?(?:DD|CC)[A-Z0-9_]{0,4}",
    r"|VCI|VG[HL]S?|VCOM|AVEE|ELVSS|VS[PN]|VLED|VBL|VLCD|VIN)|(VBAT)\d?)",
    r"(?:-(?:VSS|GND)|/\w+)?$"
);
pub const SUPPLY: &str = "supply power 电源 電源 供电";
/// A row with a rail's symbol may be about one of these.
pub const NOT_A_RAIL: &str = "level ripple logicinput signal threshold rush differential output";
/// What a rail is for, by which its row is paired with a pin that has another name.
pub const RAIL_USES: [&str; 2] = ["i/o iov vddi vcci", "analog 模拟"];
pub const OF_A_PAIR: &str = "differential lvds mipi threshold common";
pub const NOT_IN_USE: &str = "standby stand-by sleep rush peak idle";

pub const VOLTAGE: &str = "voltage 电压 電圧 電壓";
pub const CURRENT: &str = "current 电流 電流";
pub const TEMPERATURE: &str = "temp 温度 溫度";
pub const STORAGE: &str = "storage stored 保存 存储 储存 贮存";
pub const OPERATION: &str = "operat 動作 工作";

pub const LIGHT: &str = "forward backlight back-light b/l l/b lightbar lamp 背光 converter";
/// A backlight's row that is not about what its LEDs or lamps take.
pub const NOT_THE_LOAD: &str = "reverse pulse peak level control pwm rush driver signal logic enable \
    dimming threshold";
pub const PER_LED: &str = "eachled perled perunit /led 1led oneled singleled";
pub const PER_STRING: &str = "perstring eachstring everystring eachledstring everyledstring \
                              perledstring /string perchannel perchain /ch";
pub const IN_ALL: &str = "total l/binput module lightbar";
