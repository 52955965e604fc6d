//! Exact decimal numbers, as datasheets print them.

use std::fmt;

use super::Fault;

const PLACES: u32 = 9;
const ONE: i128 = 10_i128.pow(PLACES);
const WHOLE_DIGITS: u32 = 12;

/// Which way to go when a value falls between two whole numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Round {
    Down,
    Nearest,
    Up,
}

impl Round {
    /// `numerator / denominator`, for a positive denominator.
    pub fn divide(self, numerator: i128, denominator: i128) -> i128 {
        let bias = match self {
            Self::Down => 0,
            Self::Nearest => denominator / 2,
            Self::Up => denominator - 1,
        };
        (numerator + bias).div_euclid(denominator)
    }
}

/// A number of up to 12 whole digits and 9 decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decimal {
    billionths: i128,
    /// How many decimals were printed.
    places: u8,
    /// Whether it was written like `1,056`, which some would read as a decimal.
    lone_comma: bool,
}

impl Decimal {
    pub const ONE: Self = Self {
        billionths: ONE,
        places: 0,
        lone_comma: false,
    };

    /// Whether text is meant as a plain number, as against a formula.
    pub fn looks_like(text: &str) -> bool {
        text.strip_prefix(['+', '-'])
            .unwrap_or(text)
            .bytes()
            .all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b',' | b' '))
    }

    /// Reads `-7.0`, `.5`, `1,056` or `1 056`.
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let invalid = || {
            Fault::new(
                format!("`{text}` is not a number"),
                "write digits with a decimal point, such as \"25.18\"",
            )
        };
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text).trim_start();
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let groups: Vec<&str> = whole.split([',', ' ']).collect();
        let grouped = (1..=3).contains(&groups[0].len())
            && !whole.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
        if fraction.contains(',') || (whole.contains(',') && !grouped) {
            return Err(Fault::new(
                format!("`{text}` seems to have a decimal comma"),
                "write decimals with a point; a comma only groups thousands",
            ));
        }
        let whole = groups.concat();
        let all_digits = whole
            .bytes()
            .chain(fraction.bytes())
            .all(|byte| byte.is_ascii_digit());
        if !all_digits || whole.len() + fraction.len() == 0 || (groups.len() > 1 && !grouped) {
            return Err(invalid());
        }
        if whole.len() > WHOLE_DIGITS as usize || fraction.len() > PLACES as usize {
            return Err(Fault::new(
                "this number has too many digits",
                format!("a number has at most {WHOLE_DIGITS} whole digits and {PLACES} decimals"),
            ));
        }
        let size = whole
            .bytes()
            .chain(fraction.bytes())
            .fold(0_i128, |sum, digit| sum * 10 + i128::from(digit - b'0'));
        let billionths = size
            * 10_i128.pow(PLACES - fraction.len() as u32)
            * if text.starts_with('-') { -1 } else { 1 };
        Ok(Self {
            billionths,
            places: fraction.len() as u8,
            lone_comma: groups.len() == 2 && digits.contains(',') && !digits.contains('.'),
        })
    }

    /// `value` × 10^`exponent`, for an exponent from -9 to 0, written without trailing zeros.
    pub fn from_scaled(value: i128, exponent: i32) -> Self {
        Self::exact(value * 10_i128.pow((PLACES as i32 + exponent) as u32))
    }

    fn exact(billionths: i128) -> Self {
        let zeros = (1..=PLACES)
            .take_while(|&zeros| billionths % 10_i128.pow(zeros) == 0)
            .count();
        Self {
            billionths,
            places: PLACES as u8 - zeros as u8,
            lone_comma: false,
        }
    }

    /// A result of arithmetic, if it is within the range of a number.
    fn checked(billionths: i128) -> Option<Self> {
        (billionths.abs() < 10_i128.pow(WHOLE_DIGITS + PLACES)).then(|| Self::exact(billionths))
    }

    pub fn places(self) -> u8 {
        self.places
    }

    pub fn has_lone_comma(self) -> bool {
        self.lone_comma
    }

    /// The value × 10^`exponent` as a fraction with a positive denominator.
    pub fn fraction(self, exponent: i32) -> (i128, i128) {
        match exponent - PLACES as i32 {
            shift @ 0.. => (self.billionths * 10_i128.pow(shift as u32), 1),
            shift => (self.billionths, 10_i128.pow(shift.unsigned_abs())),
        }
    }

    /// The value × 10^`exponent`, as a whole number.
    pub fn scaled(self, exponent: i32, round: Round) -> i128 {
        let (numerator, denominator) = self.fraction(exponent);
        round.divide(numerator, denominator)
    }

    /// The value, if it is whole.
    pub fn whole(self) -> Option<i128> {
        (self.billionths % ONE == 0).then_some(self.billionths / ONE)
    }

    /// A key by which numbers compare, whatever their printed form.
    pub fn billionths(self) -> i128 {
        self.billionths
    }

    /// The least and greatest values that would be printed as this one.
    pub fn rounding_range(self) -> (Self, Self) {
        let half = 10_i128.pow(PLACES - u32::from(self.places)) / 2;
        (
            Self::exact(self.billionths - half),
            Self::exact(self.billionths + half),
        )
    }

    pub fn negated(self) -> Self {
        Self {
            billionths: -self.billionths,
            ..self
        }
    }

    /// `None` if the result is too large.
    pub fn plus(self, other: Self) -> Option<Self> {
        Self::checked(self.billionths + other.billionths)
    }

    /// `None` if the result is too large or not exact.
    pub fn times(self, other: Self) -> Option<Self> {
        self.billionths
            .checked_mul(other.billionths)
            .filter(|product| product % ONE == 0)
            .and_then(|product| Self::checked(product / ONE))
    }

    /// `None` if the result is too large or not exact.
    pub fn over(self, other: Self) -> Option<Self> {
        let scaled = self.billionths * ONE;
        scaled
            .checked_rem(other.billionths)
            .filter(|&rest| rest == 0)
            .and_then(|_| Self::checked(scaled / other.billionths))
    }
}

/// With the printed number of decimals, and no grouping.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.billionths.abs();
        write!(
            f,
            "{}{}",
            if self.billionths < 0 { "-" } else { "" },
            size / ONE
        )?;
        match self.places {
            0 => Ok(()),
            places => write!(
                f,
                ".{:0width$}",
                size % ONE / 10_i128.pow(PLACES - u32::from(places)),
                width = usize::from(places)
            ),
        }
    }
}
