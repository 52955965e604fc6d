//! The backlight.

use std::collections::BTreeMap;

use panel_core::{
    Active, BacklightKind, Celsius, DimmingPoint, Hertz, Microamps, Millivolts, Percent, Rating,
};

use super::Supply;
use super::ratings::{MICRO, MILLI, RowReader, WHOLE, celsius, millivolts, typed};
use crate::Diagnostic;
use crate::cell::{Cell, Decimal, Round};
use crate::sheet::{self, Block, Of, Placed};

/// See [`panel_core::Backlight`].
#[derive(Clone, Debug)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub struct BacklightRatings {
    pub kind: BacklightKind,
    pub count: Option<u8>,
    #[cfg_attr(feature = "generator", serde(rename = "current_ua"))]
    pub current: Rating<Microamps>,
    #[cfg_attr(feature = "generator", serde(rename = "voltage_mv"))]
    pub voltage: Rating<Millivolts>,
    #[cfg_attr(feature = "generator", serde(rename = "start_voltage_mv"))]
    pub start_voltage: Option<Millivolts>,
    #[cfg_attr(feature = "generator", serde(rename = "frequency_hz"))]
    pub frequency: Rating<Hertz>,
    pub supply: Option<Supply>,
    #[cfg_attr(feature = "generator", serde(serialize_with = "dimming_keys"))]
    pub dimming: Vec<DimmingPoint>,
    #[cfg_attr(feature = "generator", serde(rename = "abs_max_current_ua"))]
    pub abs_max_current: Option<Microamps>,
    pub derating: Vec<DeratingPoint>,
    #[cfg_attr(feature = "generator", serde(rename = "even_min_current_ua"))]
    pub even_min_current: Option<Microamps>,
    pub enable: Option<Active>,
    #[cfg_attr(feature = "generator", serde(rename = "input_low_mv"))]
    pub input_low: Rating<Millivolts>,
    #[cfg_attr(feature = "generator", serde(rename = "input_high_mv"))]
    pub input_high: Rating<Millivolts>,
    #[cfg_attr(feature = "generator", serde(rename = "inverter_voltage_mv"))]
    pub inverter_voltage: Rating<Millivolts>,
    #[cfg_attr(feature = "generator", serde(rename = "inverter_margin_percent"))]
    pub inverter_margin: Rating<Percent>,
}

/// Gives the keys their units.
#[cfg(feature = "generator")]
fn dimming_keys<S: serde::Serializer>(
    points: &[DimmingPoint],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    #[cfg_attr(feature = "generator", derive(serde::Serialize))]
    struct Point {
        control_mv: Millivolts,
        current_ua: Microamps,
    }
    serializer.collect_seq(points.iter().map(|point| Point {
        control_mv: point.control,
        current_ua: point.current,
    }))
}

/// See [`panel_core::DeratingPoint`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub struct DeratingPoint {
    #[cfg_attr(feature = "generator", serde(rename = "celsius"))]
    pub temperature: Celsius,
    #[cfg_attr(feature = "generator", serde(rename = "max_current_ua"))]
    pub max_current: Microamps,
}

impl BacklightRatings {
    /// `rail` is that of a built-in driver.
    pub(super) fn read<'a>(
        reader: &mut RowReader<'a>,
        block: &sheet::Backlight,
        rail: Option<&'a str>,
    ) -> Self {
        let [current, voltage, frequency] = match block.kind {
            BacklightKind::Cfl => [Of::LampCurrent, Of::LampVoltage, Of::LampFrequency],
            _ => [Of::LedCurrent, Of::LedVoltage, Of::PwmFrequency],
        };
        let derating = derating(&reader.all(current.clone(), None));
        let abs = reader.absolute(current.clone(), None);
        let [current, voltage, frequency, even, inverter, margin] = [
            current,
            voltage,
            frequency,
            Of::LowestEvenCurrent,
            Of::InverterVoltage,
            Of::InverterMargin,
        ]
        .map(|of| reader.operating(of, None));
        let [input_low, input_high] = [Of::InputLow, Of::InputHigh].map(|of| {
            let mut rows = reader.operating(of, None);
            rows.retain(|row| row.block == Block::Backlight);
            millivolts(reader.tightest(&rows, MILLI))
        });
        if let Some(enable) = &block.enable {
            reader.remarks.fact("the backlight's enable level", enable);
        }
        Self {
            kind: block.kind,
            count: block.count,
            start_voltage: start_voltage(reader),
            current: typed(reader.tightest(&current, MICRO), Microamps::new),
            voltage: millivolts(reader.widest(&voltage, MILLI)),
            frequency: typed(reader.tightest(&frequency, WHOLE), Hertz::new),
            supply: rail.map(|rail| Supply::read(reader, rail)),
            dimming: block
                .dimming
                .iter()
                .filter_map(|point| dimming(reader, point))
                .collect(),
            abs_max_current: typed(reader.tightest(&abs, MICRO), Microamps::new).max,
            derating,
            even_min_current: typed(reader.tightest(&even, MICRO), Microamps::new).min,
            enable: block.enable.as_ref().map(|enable| enable.value),
            input_low,
            input_high,
            inverter_voltage: millivolts(reader.tightest(&inverter, MILLI)),
            inverter_margin: typed(reader.tightest(&margin, WHOLE), Percent::new),
        }
    }

    /// The warning for a typical current that is too much at some temperature.
    pub fn derating_warning(&self) -> Option<Diagnostic> {
        let typical = self.current.typ?;
        let point = self
            .derating
            .iter()
            .find(|point| point.max_current < typical)?;
        let milliamps = |current: Microamps| Decimal::from_scaled(current.ua().into(), MILLI);
        let warning = Diagnostic::warning(format!(
            "the backlight's typical {} mA exceeds the {} mA that it takes at {} °C",
            milliamps(typical),
            milliamps(point.max_current),
            point.temperature.degrees()
        ));
        Some(warning.hint("keep to the maximum current, or lower the current with the temperature"))
    }
}

/// Sheets print the start voltage as the most that a lamp needs, or as the least to supply.
fn start_voltage(reader: &mut RowReader<'_>) -> Option<Millivolts> {
    let rows = reader.operating(Of::LampStartVoltage, None);
    let figures = rows.iter().map(|row| reader.figures(row, MILLI));
    let highest = figures
        .flat_map(|row| [row.min, row.typ, row.max])
        .max()??;
    highest.try_into().ok().map(Millivolts::new)
}

fn dimming(reader: &mut RowReader<'_>, point: &sheet::DimmingPoint) -> Option<DimmingPoint> {
    let mut thousandths = |cell: &Cell| {
        reader.remarks.fact("the dimming points", cell);
        Some(cell.number()?.scaled(3, Round::Nearest))
    };
    Some(DimmingPoint::__new(
        Millivolts::new(thousandths(&point.control_v)?.try_into().ok()?),
        Microamps::new(thousandths(&point.led_ma)?.try_into().ok()?),
    ))
}

/// The lowest maximum at each temperature. A sheet that names only 25 °C gives no derating.
fn derating(rows: &[Placed<'_>]) -> Vec<DeratingPoint> {
    let point = |row: &Placed<'_>| -> Option<(i16, u32)> {
        let current = row.value(row.upper(), MICRO, Round::Down)?;
        Some((celsius(row)?.try_into().ok()?, current.try_into().ok()?))
    };
    let mut lowest: BTreeMap<i16, u32> = BTreeMap::new();
    for (degrees, current) in rows.iter().filter_map(point) {
        let known = lowest.entry(degrees).or_insert(current);
        *known = current.min(*known);
    }
    if lowest.keys().all(|&degrees| degrees == 25) {
        return Vec::new();
    }
    let points = lowest.into_iter().map(|(degrees, current)| DeratingPoint {
        temperature: Celsius::new(degrees),
        max_current: Microamps::new(current),
    });
    points.collect()
}
