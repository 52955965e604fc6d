//! Recognises what a row bounds from its name, its symbol and its unit.
//!
//! A name counts only if every word of it is known, so `PWM frequency` is never taken for the clock.

use panel_core::Mode;
use panel_spec::sheet::Of;

use super::lines::words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    H,
    V,
}

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dimension {
    Frequency,
    Time,
    Percent,
    /// Clocks or lines.
    Count(Axis),
}

/// The signal that a row is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Subject {
    Scan(Axis),
    Clock,
    De,
    Data,
}

/// The part of that signal which a row measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Active,
    Front,
    Pulse,
    /// A back porch, which may or may not include the pulse.
    Back,
    /// All of the blanking, or in some sheets the back porch.
    Blank,
    PulsePlusBack,
    Period,
    /// From the sync to the first active line.
    Start,
    /// From HSYNC to DE.
    SyncToDe,
    Rate,
    Duty,
    High,
    Low,
    Setup,
    Hold,
    SetupAndHold,
}

/// What a row bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// A number of clocks or lines.
    Count(Axis, Role),
    /// Anything else, as one quantity or several.
    Named(&'static [Of]),
}

/// The cells that say what a row is.
#[derive(Clone, Default)]
pub(super) struct Label {
    /// The merged cell or the title that stands over several rows.
    pub group: String,
    pub name: String,
    pub symbol: String,
    /// The modes that its cells name.
    pub modes: Vec<Mode>,
}

const HORIZONTAL: &str = "h hs hsync hsd horizontal horiz hor";
const VERTICAL: &str = "v vs vsync vsd vertical vert ver frame field refresh";
const CLOCK: &str = "clock clk dclk pclk dotclk clkin ck nclk";
const DE: &str = "de den enab enable";
const ACTIVE: &str = "active display valid visible resolution address addressable";
const SYNC: &str = "sync hsync vsync synchronous synchronization synchronisation synchronizing";
const PERIOD: &str = "period cycle total";
const RATE: &str = "frequency freq rate";
const BLANK: &str = "blank blanking";
const INCLUDING: &str = "incl including includes with plus";
const ROLE_WORDS: &str = "front back frontporch backporch porch pulse pulsewidth width duty setup set up \
    hold high low start position phase difference line lines one 1 data";
const FILLERS: &str = "time times signal signals input rgb lcd lvds pixel pixels dot \
    area section term ratio level and all of the per to length len height scan scanning timing number interval";
/// Words that show a row to be about something other than the picture's timing.
const FOREIGN: &str = "spi i2c scl sck sclk sda sdi cs csx serial pwm led backlight dimming lamp reset touch \
    spread modulation sscg oscillator osc gate source stv ckv oev sth output write read";

/// The usual symbols, in lower case, without the `t` and the `h` or `v` that they start with.
const AXIS_SYMBOLS: [(&str, Role); 6] = [
    ("d disp a act active adr display", Role::Active),
    ("f fp frontporch", Role::Front),
    ("p pw w sw sa spw lw synclen", Role::Pulse),
    ("bp backporch", Role::Back),
    ("b bl blank", Role::Blank),
    ("t total", Role::Period),
];

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}

struct Words(Vec<String>);

impl Words {
    /// The words outside parentheses.
    fn of(text: &str) -> Self {
        let outside = text
            .split('(')
            .enumerate()
            .map(|(index, piece)| match index {
                0 => piece,
                _ => piece.split_once(')').map_or("", |(_, after)| after),
            });
        Words(outside.flat_map(words).collect())
    }

    fn has(&self, list: &str) -> bool {
        self.0.iter().any(|word| is_in(list, word))
    }

    fn are_known(&self) -> bool {
        let lists = [
            HORIZONTAL, VERTICAL, CLOCK, DE, SYNC, ACTIVE, PERIOD, RATE, BLANK, INCLUDING,
            ROLE_WORDS, FILLERS,
        ];
        self.0
            .iter()
            .all(|word| lists.iter().any(|list| is_in(list, word)))
    }

    fn subject(&self) -> Option<Subject> {
        match (self.has(HORIZONTAL), self.has(VERTICAL)) {
            (true, true) => None,
            (true, false) => Some(Subject::Scan(Axis::H)),
            (false, true) => Some(Subject::Scan(Axis::V)),
            _ if self.has(CLOCK) => Some(Subject::Clock),
            _ if self.has(DE) => Some(Subject::De),
            _ => self.has("data").then_some(Subject::Data),
        }
    }

    fn role(&self) -> Option<Role> {
        let setup = self.has("setup") || self.has("set") && self.has("up");
        let (front, back) = (self.has("front frontporch"), self.has("back backporch"));
        let sync = self.has("sync hsync vsync hs vs");
        let pulse = self.has("pulse pulsewidth");
        Some(match () {
            () if setup && self.has("hold") => Role::SetupAndHold,
            () if setup => Role::Setup,
            () if self.has("hold") => Role::Hold,
            () if self.has("duty") => Role::Duty,
            () if self.has("phase") && self.has(HORIZONTAL) && self.has(DE) => Role::SyncToDe,
            () if self.has("start") && self.has("position") => Role::Start,
            () if self.has("phase difference start position to") || front && (back || pulse) => {
                return None;
            }
            () if front => Role::Front,
            () if back && pulse => Role::PulsePlusBack,
            () if back => Role::Back,
            () if self.has(BLANK) => Role::Blank,
            () if self.has("high") => Role::High,
            () if self.has("low") => Role::Low,
            () if pulse || sync && self.has("active") => Role::Pulse,
            () if self.has(ACTIVE) && self.has("total") => return None,
            () if self.has(ACTIVE) => Role::Active,
            () if self.has("width len") => Role::Pulse,
            () if self.has(RATE) => Role::Rate,
            () if self.has(PERIOD)
                || self.has("one 1 per") && self.has("line lines field frame") =>
            {
                Role::Period
            }
            () => return None,
        })
    }
}

/// What a well-known symbol stands for.
fn symbol_meaning(symbol: &str) -> Option<(Subject, Role)> {
    let symbol = symbol.to_lowercase().replace(['_', ' ', '-'], "");
    let fixed = [
        (
            "fclk fdclk fpclk fck fc fcph dclk pclk 1/tc 1/tclk 1/tclock 1/tcph",
            Subject::Clock,
            Role::Rate,
        ),
        ("tc tclk tcph tdclk tpclk", Subject::Clock, Role::Period),
        ("th", Subject::Scan(Axis::H), Role::Period),
        ("tv", Subject::Scan(Axis::V), Role::Period),
        ("fh 1/th", Subject::Scan(Axis::H), Role::Rate),
        ("fv 1/tv", Subject::Scan(Axis::V), Role::Rate),
        ("tep", Subject::De, Role::Pulse),
    ];
    if let Some(&(_, subject, role)) = fixed.iter().find(|(list, ..)| is_in(list, &symbol)) {
        return Some((subject, role));
    }
    if let Some((first, second)) = symbol
        .split_once('+')
        .filter(|(_, second)| !second.contains('+'))
    {
        let ((subject, a), (other, b)) = (symbol_meaning(first)?, symbol_meaning(second)?);
        let is_sum = |a, b| a == Role::Pulse && matches!(b, Role::Back | Role::Blank);
        return (subject == other && (is_sum(a, b) || is_sum(b, a)))
            .then_some((subject, Role::PulsePlusBack));
    }
    let (axis, rest) = match symbol
        .strip_prefix('t')
        .unwrap_or(&symbol)
        .split_at_checked(1)?
    {
        ("h", rest) => (Axis::H, rest),
        ("v", rest) => (Axis::V, rest),
        _ => return None,
    };
    // A bare `HP` or `VP` is the period in some sheets and the pulse in others.
    let (_, role) = AXIS_SYMBOLS
        .iter()
        .find(|(list, _)| is_in(list, rest) && !is_in("hp vp", &symbol))?;
    Some((Subject::Scan(axis), *role))
}

pub(super) fn is_symbol(text: &str) -> bool {
    symbol_meaning(text).is_some()
}

/// Whether the word before a row's values is its symbol, as against the last word of its name.
pub(super) fn looks_like_a_symbol(word: &str) -> bool {
    let is_plain_word = word.chars().skip(1).all(|c| c.is_lowercase() || c == '-')
        && word.contains(['a', 'e', 'i', 'o', 'u', 'y']);
    let is_short_time = word.starts_with(['t', 'T']) && word.len() <= 5;
    is_symbol(word) || !Words::of(word).are_known() && (is_short_time || !is_plain_word)
}

pub(super) fn names_an_axis(text: &str) -> bool {
    matches!(Words::of(text).subject(), Some(Subject::Scan(_)))
}

/// Whether `text` names a signal and nothing about it, as the merged cell of a group does.
pub(super) fn is_group(text: &str) -> bool {
    let words = Words::of(text);
    words.are_known() && words.role().is_none()
}

/// What the row with this label bounds. `unit` is `None` where the table prints none.
pub(super) fn meaning(label: &Label, unit: Option<Dimension>) -> Option<Meaning> {
    let everything = Words(words(&format!("{} {}", label.group, label.name)));
    if everything.has(FOREIGN) {
        return None;
    }
    let name = Some(Words::of(&label.name))
        .filter(Words::are_known)
        .unwrap_or(Words(Vec::new()));
    let symbol = symbol_meaning(&label.symbol);
    let subject = name.subject().or(symbol.map(|(subject, _)| subject));
    let subject = subject.or_else(|| Words::of(&label.group).subject());
    let names_both = label.name.contains('+') || Words(words(&label.name)).has(INCLUDING);
    // `Hsync` alone is the pulse. With another signal or a symbol of its own, it could be any delay.
    let is_bare_sync = name.has(SYNC)
        && !(name.has(DE)
            || name.has(CLOCK)
            || name.has("data phase difference start position to"))
        && (label.symbol.is_empty()
            || is_in("hs vs hsync vsync ths tvs", &label.symbol.to_lowercase()));
    let role = match (name.role(), symbol.map(|(_, role)| role)) {
        (Some(Role::Back), _) if names_both => Role::PulsePlusBack,
        // "Display | period", split over two cells.
        (Some(Role::Period), Some(Role::Active)) => Role::Active,
        // "HSYNC | active area", where the first cell names the group and not the pulse.
        (Some(Role::Pulse), Some(Role::Active)) if name.has(ACTIVE) => Role::Active,
        (Some(role), _) | (None, Some(role)) => role,
        (None, None) if name.subject() == Some(Subject::Clock) => Role::Rate,
        (None, None) if is_bare_sync => Role::Pulse,
        (None, None) => return None,
    };
    let scan = match subject {
        Some(Subject::Scan(axis)) => Some(axis),
        _ => None,
    };
    let is_clock = subject == Some(Subject::Clock);
    let timed_axis = scan.or(name.has("line").then_some(Axis::H));
    let named = |names| Some(Meaning::Named(names));
    match (unit.or(scan.map(Dimension::Count))?, role) {
        (Dimension::Percent, Role::Duty) => named(&[Of::ClockDuty]),
        (Dimension::Time, Role::Setup) => named(&[Of::Setup]),
        (Dimension::Time, Role::Hold) => named(&[Of::Hold]),
        (Dimension::Time, Role::SetupAndHold) => named(&[Of::Setup, Of::Hold]),
        (Dimension::Time, Role::High) if is_clock => named(&[Of::ClockHigh]),
        (Dimension::Time, Role::Low) if is_clock => named(&[Of::ClockLow]),
        (Dimension::Time, Role::Period) if is_clock => named(&[Of::ClockPeriod]),
        (Dimension::Frequency, Role::Rate | Role::Period) if is_clock => named(&[Of::Clock]),
        (Dimension::Time, Role::Period) => match timed_axis? {
            Axis::H => named(&[Of::LinePeriod]),
            Axis::V => named(&[Of::FramePeriod]),
        },
        (Dimension::Frequency, Role::Rate | Role::Period) => match timed_axis? {
            Axis::H => named(&[Of::LineRate]),
            Axis::V => named(&[Of::RefreshRate]),
        },
        (Dimension::Count(axis), role) => count(axis, subject, role),
        _ => None,
    }
}

/// The meaning of a row whose unit counts along `axis`.
fn count(axis: Axis, subject: Option<Subject>, role: Role) -> Option<Meaning> {
    let is_scan = subject == Some(Subject::Scan(axis));
    let role = match role {
        _ if !is_scan && matches!(subject, Some(Subject::Scan(_) | Subject::Clock)) => return None,
        Role::Pulse if subject == Some(Subject::De) && axis == Axis::H => {
            return Some(Meaning::Named(&[Of::DeWidth]));
        }
        Role::Pulse | Role::Low if is_scan => Role::Pulse,
        Role::Start if axis == Axis::V => role,
        Role::SyncToDe if axis == Axis::H => role,
        Role::Active
        | Role::Front
        | Role::Back
        | Role::Blank
        | Role::PulsePlusBack
        | Role::Period => role,
        _ => return None,
    };
    Some(Meaning::Count(axis, role))
}
