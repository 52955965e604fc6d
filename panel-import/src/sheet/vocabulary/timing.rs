//! The names and symbols of timing rows.

use crate::sheet::table::meaning::{Axis, Role, Subject};

pub const HORIZONTAL: &str = "h hs hsync hsd horizontal horiz hor horizon deh";
pub const VERTICAL: &str = "v vs vsync vsd vertical vert ver frame field refresh dev";
pub const CLOCK: &str = "clock clk dclk pclk dotclk clkin ck nclk dck main rxclk rxclkin dotclock";
pub const DE: &str = "de den enab enable";
pub const ACTIVE: &str = "active display valid visible resolution address addressable effective";
pub const SYNC: &str = "sync hsync vsync synchronous synchronization synchronisation synchronizing";
pub const PERIOD: &str = "period cycle total";
pub const RATE: &str = "frequency freq rate";
pub const BLANK: &str = "blank blanking";
pub const INCLUDING: &str = "incl including includes include included with plus";
pub const ROLE_WORDS: &str = "front back frontporch backporch porch pulse pulsewidth width duty setup \
    set up hold high low start position point phase difference line lines one 1 1h data";
pub const FILLERS: &str = "time times signal signals input rgb lcd lvds pixel pixels dot dots area \
    section term ratio level and all of the for in per to length len height scan scanning timing \
    number first interval size operating pd db";
pub const KNOWN: [&str; 12] = [
    HORIZONTAL, VERTICAL, CLOCK, DE, SYNC, ACTIVE, PERIOD, RATE, BLANK, INCLUDING, ROLE_WORDS,
    FILLERS,
];

/// Words that show a row to be about something other than the picture's timing.
pub const UNRELATED: &str = "spi i2c scl sck sclk sda sdi cs csx serial pwm led backlight dimming lamp \
    reset rstb touch spread modulation modulating ssc sscg oscillator osc oscillation gate source \
    stv ckv oev sth output write read skew jitter rise fall rising falling transition deviation \
    power voltage current ripple inverter response";

/// Chinese and Japanese terms in English. A longer term comes before any that it contains.
pub const TRANSLATIONS: [(&str, &str); 19] = [
    ("水平 行同步", "horizontal"),
    ("垂直 场 場 帧 フレーム ﾌﾚｰﾑ 刷新", "vertical"),
    ("クロック ｸﾛｯｸ 时钟 時鐘 時脈", "clock"),
    ("周波数 频率 頻率 率", "frequency"),
    ("バックポーチ ﾊﾞｯｸﾎﾟｰﾁ 后沿 后肩 後沿 後廊 后廊", "back porch"),
    ("フロントポーチ ﾌﾛﾝﾄﾎﾟｰﾁ 前沿 前肩 前廊", "front porch"),
    ("パルス幅 ﾊﾟﾙｽ幅 脉冲宽度 脈衝寬度 脉宽", "pulse width"),
    ("ブランキング ﾌﾞﾗﾝｷﾝｸﾞ 消隐 消隱", "blanking"),
    ("表示 显示 顯示 有効 有效", "display"),
    ("周期 週期", "period"),
    ("同期 同步", "sync"),
    ("セットアップ ｾｯﾄｱｯﾌﾟ 建立", "setup"),
    ("ホールド ﾎｰﾙﾄﾞ 保持", "hold"),
    ("デューティ比 ﾃﾞｭｰﾃｨ比 デューティ 占空比", "duty"),
    ("立上 立下 上升 下降", "rise"),
    ("データ ﾃﾞｰﾀ 数据", "data"),
    ("イネーブル ｲﾈｰﾌﾞﾙ", "enable"),
    (
        "範囲 期間 区域 區域 領域 时间 時間 タイム ﾀｲﾑ 信号 像素",
        "time",
    ),
    ("行", "horizontal"),
];

/// In lower case, without the `t` and the `h` or `v` that they start with.
pub const AXIS_SYMBOLS: [(&str, Role); 6] = [
    (
        "d disp a act active adr display size res valid",
        Role::Active,
    ),
    ("f fp fpd frontporch", Role::Front),
    ("p pw w sw sa spw lw synclen wh", Role::Pulse),
    ("bp bpd backporch", Role::Back),
    ("b bl bk blk blank blanking", Role::Blank),
    ("t total tot cycle period", Role::Period),
];

pub const H: Subject = Subject::Scan(Axis::H);
pub const V: Subject = Subject::Scan(Axis::V);

pub const WHOLE_SYMBOLS: [(&str, Subject, Role); 20] = [
    (
        "fclk fdclk fpclk fck fc fcph dclk pclk dotclk fdotclk fdck fclkin rxfclk 1/tc 1/tclk \
         1/tclock 1/tcph 1/tdclk",
        Subject::Clock,
        Role::Rate,
    ),
    (
        "tc tclk tcph tcoh tdclk tpclk tdotclk tclock",
        Subject::Clock,
        Role::Period,
    ),
    ("th", H, Role::Period),
    ("tv", V, Role::Period),
    ("fh 1/th", H, Role::Rate),
    ("fv 1/tv", V, Role::Rate),
    ("twh", H, Role::Pulse),
    ("twv", V, Role::Pulse),
    ("twha", H, Role::Active),
    ("twva", V, Role::Active),
    ("tep", Subject::De, Role::Pulse),
    ("tcwh", Subject::Clock, Role::Duty),
    ("thst", H, Role::Setup),
    ("thhd", H, Role::Hold),
    ("tvst", V, Role::Setup),
    ("tvhd", V, Role::Hold),
    ("tdsu tpds", Subject::Data, Role::Setup),
    ("tdhd tpdh", Subject::Data, Role::Hold),
    ("tesu tdest", Subject::De, Role::Setup),
    ("tehd tdehd", Subject::De, Role::Hold),
];
