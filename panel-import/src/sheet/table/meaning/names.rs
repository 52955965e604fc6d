//! What the words of a row's name say about it.

use super::{Axis, Role, Subject, symbols};
use crate::sheet::table::wording::{has_any, is_in, is_one_letter_off, outside_brackets, words};

const HORIZONTAL: &str = "h hs hsync hsd horizontal horiz hor horizon deh";
const VERTICAL: &str = "v vs vsync vsd vertical vert ver frame field refresh dev";
const CLOCK: &str = "clock clk dclk pclk dotclk clkin ck nclk dck main rxclk rxclkin dotclock";
const DE: &str = "de den enab enable";
const ACTIVE: &str = "active display valid visible resolution address addressable effective";
const SYNC: &str = "sync hsync vsync synchronous synchronization synchronisation synchronizing";
const PERIOD: &str = "period cycle total";
const RATE: &str = "frequency freq rate";
const BLANK: &str = "blank blanking";
const INCLUDING: &str = "incl including includes include included with plus";
const ROLE_WORDS: &str = "front back frontporch backporch porch pulse pulsewidth width duty setup \
    set up hold high low start position point phase difference line lines one 1 1h data";
const FILLERS: &str = "time times signal signals input rgb lcd lvds pixel pixels dot dots area \
    section term ratio level and all of the for in per to length len height scan scanning timing \
    number first interval size operating pd db";
const KNOWN: [&str; 12] = [
    HORIZONTAL, VERTICAL, CLOCK, DE, SYNC, ACTIVE, PERIOD, RATE, BLANK, INCLUDING, ROLE_WORDS,
    FILLERS,
];

/// Words that show a row to be about something other than the picture's timing.
const UNRELATED: &str = "spi i2c scl sck sclk sda sdi cs csx serial pwm led backlight dimming lamp \
    reset rstb touch spread modulation modulating ssc sscg oscillator osc oscillation gate source \
    stv ckv oev sth output write read skew jitter rise fall rising falling transition deviation \
    power voltage current ripple inverter response";

/// Chinese and Japanese terms in English. A longer term comes before any that it contains.
const TRANSLATIONS: [(&str, &str); 19] = [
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

/// The words of a name, in English and outside brackets.
#[derive(Clone, Debug, Default)]
pub(super) struct Name(Vec<String>);

fn is_known(word: &str) -> bool {
    KNOWN.iter().any(|list| is_in(list, word))
}

/// `horizontalactive` as two words, if both are known.
fn unglued(word: String) -> Vec<String> {
    let splits = (4..word.len().saturating_sub(3)).filter_map(|at| word.split_at_checked(at));
    let mut splits = splits.filter(|(first, second)| is_known(first) && is_known(second));
    match splits.next() {
        Some((first, second)) if !is_known(&word) => vec![first.to_owned(), second.to_owned()],
        _ => vec![word],
    }
}

impl Name {
    /// Whatever follows an `@` is a condition.
    pub fn new(text: &str) -> Self {
        let mut text = outside_brackets(text.split('@').next().unwrap_or_default());
        if !text.is_ascii() {
            for (terms, english) in TRANSLATIONS {
                for term in terms.split(' ') {
                    text = text.replace(term, &format!(" {english} "));
                }
            }
        }
        let words = words(&text).into_iter().filter(|word| word != "note");
        Self(words.flat_map(unglued).collect())
    }

    /// Mends a long word that is one letter off a known one, as a picture's words often are.
    pub fn with_spelling_mended(mut self) -> Self {
        for word in self
            .0
            .iter_mut()
            .filter(|word| word.len() >= 4 && !is_known(word))
        {
            let mut known = KNOWN.iter().flat_map(|list| list.split(' '));
            let near = known.find(|known| known.len() >= 4 && is_one_letter_off(known, word));
            // `hsync` and `vsync` are one letter off each other.
            if let Some(near) =
                near.filter(|near| !near.ends_with("sync") && !is_in(UNRELATED, word))
            {
                near.clone_into(word);
            }
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, list: &str) -> bool {
        has_any(&self.0, list)
    }

    pub fn is_all_known(&self) -> bool {
        let is_mark =
            |word: &str| word.len() == 1 && word.starts_with(|c: char| c.is_ascii_digit());
        self.0
            .iter()
            .all(|word| is_known(word) || is_mark(word) || symbols::meaning(word).is_some())
    }

    pub fn is_unrelated(&self) -> bool {
        self.has(UNRELATED)
    }

    pub fn names_both_syncs(&self) -> bool {
        self.has(HORIZONTAL) && self.has("vs vsync vsd")
    }

    pub fn subject(&self) -> Option<Subject> {
        match (self.has(HORIZONTAL), self.has(VERTICAL)) {
            (true, true) => None,
            (true, false) => Some(Subject::Scan(Axis::H)),
            (false, true) => Some(Subject::Scan(Axis::V)),
            _ if self.has(CLOCK) => Some(Subject::Clock),
            _ if self.has(DE) => Some(Subject::De),
            _ => self.has("data").then_some(Subject::Data),
        }
    }

    /// Whether it is `Hsync` or `Vertical synchronization`, with nothing more.
    pub fn is_bare_sync(&self) -> bool {
        let is_other = self.has(DE) || self.has(CLOCK) || self.has("data phase difference to");
        self.has(SYNC) && !is_other && self.is_all_known()
    }

    /// Whether it is `Hsync active` or `Width-Active`, which is the pulse in some sheets and the
    /// active size in others.
    pub fn is_pulse_or_active(&self) -> bool {
        self.has("active")
            && self.has("sync hsync vsync hs vs width")
            && !self.has("area display pulse")
    }

    pub fn role(&self) -> Option<Role> {
        let setup = self.has("setup") || self.has("set") && self.has("up");
        let (front, back) = (self.has("front frontporch"), self.has("back backporch"));
        let pulse = self.has("pulse pulsewidth");
        let is_to_picture =
            self.has("hs hsync hsd vs vsync vsd sync") && (self.has(DE) || self.has("data"));
        Some(match () {
            () if setup && self.has("hold") => Role::SetupAndHold,
            () if setup => Role::Setup,
            () if self.has("hold") => Role::Hold,
            () if self.has("duty") => Role::Duty,
            () if self.has("start") && self.has("position point") => Role::Start,
            () if front && back => Role::Blank,
            () if front && pulse => return None,
            () if front => Role::Front,
            () if back && pulse => Role::PulsePlusBack,
            () if back => Role::Back,
            () if self.has(BLANK) => Role::Blank,
            () if is_to_picture && !self.has(ACTIVE) && !self.has(PERIOD) && !pulse => {
                Role::SyncToDe
            }
            () if self.has("phase difference start position to") => return None,
            () if self.has("high") => Role::High,
            () if self.has("low") => Role::Low,
            () if pulse => Role::Pulse,
            () if self.has("total") => Role::Period,
            () if self.has(ACTIVE) => Role::Active,
            () if self.has("width len") => Role::Pulse,
            () if self.has(PERIOD) => Role::Period,
            () if self.has(RATE) => Role::Rate,
            () if self.has("one 1 per") && self.has("line lines field frame") => Role::Period,
            () if self.has("1h") || self.has(HORIZONTAL) && self.has("line") => Role::Period,
            () => return None,
        })
    }
}

/// Whether a back porch's name adds the pulse to it, as `Back porch (incl. pulse)` does.
pub(super) fn adds_the_pulse(name: &str) -> bool {
    let words = words(name);
    let names_pulse = has_any(&words, "pulse width sync hsync vsync hs vs hpw vpw hsw vsw");
    names_pulse && (name.contains('+') || has_any(&words, INCLUDING)) && !has_any(&words, "not")
}
