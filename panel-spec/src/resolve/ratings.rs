//! Gathers sizes, supplies, temperatures and the backlight from their rows.

use std::collections::HashMap;

use panel_core::{
    BacklightKind, Basis, Celsius, DimmingPoint, Hertz, Microamps, Micrometres, Microseconds,
    Millivolts, Rating, Size, Timing,
};
use serde::Serialize;

use super::power::micros;
use super::remarks::Remarks;
use crate::cell::{Cell, Round};
use crate::sheet::{Block, Datasheet, Of, Placed, Row};
use crate::timing::Remark;

/// See [`panel_core::Supply`].
#[derive(Clone, Debug, Serialize)]
pub struct Supply {
    pub name: String,
    #[serde(rename = "voltage_mv")]
    pub voltage: Rating<Millivolts>,
    #[serde(rename = "current_ua")]
    pub current: Rating<Microamps>,
    #[serde(rename = "rise_us")]
    pub rise: Rating<Microseconds>,
    #[serde(rename = "fall_us")]
    pub fall: Rating<Microseconds>,
}

/// See [`panel_core::Backlight`].
#[derive(Clone, Debug, Serialize)]
pub struct Backlight {
    pub kind: BacklightKind,
    pub count: Option<u8>,
    #[serde(rename = "current_ua")]
    pub current: Rating<Microamps>,
    #[serde(rename = "voltage_mv")]
    pub voltage: Rating<Millivolts>,
    #[serde(rename = "start_voltage_mv")]
    pub start_voltage: Option<Millivolts>,
    #[serde(rename = "frequency_hz")]
    pub frequency: Rating<Hertz>,
    pub supply: Option<Supply>,
    #[serde(serialize_with = "dimming")]
    pub dimming: Vec<DimmingPoint>,
}

fn dimming<S: serde::Serializer>(
    points: &[DimmingPoint],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Point {
        control_mv: Millivolts,
        current_ua: Microamps,
    }
    serializer.collect_seq(points.iter().map(|point| Point {
        control_mv: point.control,
        current_ua: point.current,
    }))
}

pub(super) struct Ratings {
    pub active_area: Option<Size>,
    pub outline: Option<Size>,
    pub supplies: Vec<Supply>,
    pub operating_temperature: Rating<Celsius>,
    pub storage_temperature: Rating<Celsius>,
    pub backlight: Option<Backlight>,
}

/// Which rows of one kind give the minimum and the maximum.
#[derive(Clone, Copy)]
enum Limits {
    Nominal,
    Widest,
}

struct Reader<'a> {
    /// The rows of each kind. A `Supply` also goes by its symbol.
    rows: HashMap<(Of, Option<&'a str>), Vec<Placed<'a>>>,
    timing: &'a Timing,
    remarks: &'a mut Remarks,
}

fn key<'a>(row: &Placed<'a>) -> (Of, Option<&'a str>) {
    (
        row.of.clone(),
        row.row.symbol.as_deref().filter(|_| row.of == Of::Supply),
    )
}

impl<'a> Reader<'a> {
    /// The lints keep every value within its type, so none is lost in `try_from`.
    fn rating<N: TryFrom<i128>, T>(
        &mut self,
        key: (Of, Option<&'a str>),
        limits: Limits,
        exponent: i32,
        wrap: fn(N) -> T,
    ) -> Rating<T> {
        let rows = self.rows.get(&key).map_or(&[][..], Vec::as_slice);
        let at_room_temperature =
            |row: &Placed<'_>| row.celsius.number().and_then(|celsius| celsius.whole()) == Some(25);
        let nominal = rows.iter().position(at_room_temperature).unwrap_or(0);
        let nominal = rows.get(nominal..=nominal).unwrap_or_default();
        let bounding = if matches!(limits, Limits::Widest) {
            rows
        } else {
            nominal
        };
        self.remarks.rows(bounding);
        let value = |row: &Row, column: usize, round: Round| {
            let cell = row.columns()[column].1;
            if row.of.is_power() {
                micros(row, cell, self.timing, round)
            } else {
                row.value(cell, exponent, round)
            }
        };
        let fit = |value: Option<i128>| N::try_from(value?).ok().map(wrap);
        Rating {
            min: fit(bounding
                .iter()
                .filter_map(|row| value(row, 0, Round::Up))
                .min()),
            typ: fit(nominal.iter().find_map(|row| value(row, 1, Round::Nearest))),
            max: fit(bounding
                .iter()
                .filter_map(|row| value(row, 2, Round::Down))
                .max()),
        }
    }

    fn supply(&mut self, name: &'a str) -> Supply {
        Supply {
            name: name.to_owned(),
            voltage: self.rating(
                (Of::Supply, Some(name)),
                Limits::Widest,
                -3,
                Millivolts::new,
            ),
            current: self.rating(
                (Of::SupplyCurrent(name.to_owned()), None),
                Limits::Widest,
                -6,
                Microamps::new,
            ),
            rise: self.rating(
                (Of::Rise(name.to_owned()), None),
                Limits::Nominal,
                -6,
                Microseconds::new,
            ),
            fall: self.rating(
                (Of::Fall(name.to_owned()), None),
                Limits::Nominal,
                -6,
                Microseconds::new,
            ),
        }
    }

    fn backlight(&mut self, sheet: &Datasheet, rail: Option<&'a str>) -> Option<Backlight> {
        let backlight = sheet.backlight.as_ref()?;
        let (current, voltage, frequency) = match backlight.kind {
            BacklightKind::Cfl => (Of::LampCurrent, Of::LampVoltage, Of::LampFrequency),
            _ => (Of::LedCurrent, Of::LedVoltage, Of::PwmFrequency),
        };
        // Sheets print the start voltage as the most that a lamp needs, or the least to supply.
        let start_rows = self
            .rows
            .get(&(Of::LampStartVoltage, None))
            .map_or(&[][..], Vec::as_slice);
        self.remarks.rows(start_rows);
        let start = start_rows
            .iter()
            .flat_map(|row| {
                row.row
                    .columns()
                    .map(|(_, cell)| row.value(cell, -3, Round::Up))
            })
            .flatten()
            .max();
        let milli = |cell: &Cell| Some(cell.number()?.scaled(3, Round::Nearest));
        let point = |point: &crate::sheet::DimmingPoint| {
            Some(DimmingPoint::__new(
                Millivolts::new(milli(&point.control_v)?.try_into().ok()?),
                Microamps::new(milli(&point.led_ma)?.try_into().ok()?),
            ))
        };
        Some(Backlight {
            kind: backlight.kind,
            count: backlight.count,
            current: self.rating((current, None), Limits::Nominal, -6, Microamps::new),
            voltage: self.rating((voltage, None), Limits::Widest, -3, Millivolts::new),
            start_voltage: start
                .and_then(|start| start.try_into().ok())
                .map(Millivolts::new),
            frequency: self.rating((frequency, None), Limits::Nominal, 0, Hertz::new),
            supply: rail.map(|rail| self.supply(rail)),
            dimming: backlight.dimming.iter().filter_map(point).collect(),
        })
    }

    /// A pair of cells in millimetres, each times a count.
    fn size(
        &mut self,
        what: &str,
        cells: Option<&(Cell, Cell)>,
        times: (u32, u32),
    ) -> Option<Size> {
        let (width, height) = cells?;
        let length = |cell: &Cell, times: u32| {
            u32::try_from(
                Round::Nearest.divide(cell.number()?.billionths() * i128::from(times), 1_000_000),
            )
            .ok()
        };
        let size = Size::__new(
            Micrometres::new(length(width, times.0)?),
            Micrometres::new(length(height, times.1)?),
        );
        for cell in [width, height] {
            self.remarks.fact(what, cell);
            if cell.basis() == Basis::Provisional {
                self.remarks.provisional(what);
            }
        }
        Some(size)
    }

    fn active_area(&mut self, sheet: &Datasheet) -> Option<Size> {
        let mechanics = sheet.mechanics.as_ref()?;
        let (width, height) = (u32::from(sheet.resolution.0), u32::from(sheet.resolution.1));
        self.size("the active area", mechanics.active_area_mm.as_ref(), (1, 1))
            .or_else(|| {
                let by_pixel = self.size(
                    "the pitch",
                    mechanics.pixel_pitch_mm.as_ref(),
                    (width, height),
                );
                let area = by_pixel.or_else(|| {
                    self.size(
                        "the pitch",
                        mechanics.dot_pitch_mm.as_ref(),
                        (width * 3, height),
                    )
                })?;
                self.remarks.push(Remark::new(
                    Basis::Derived,
                    "the active area",
                    "pitch x dots",
                ));
                Some(area)
            })
    }
}

impl Ratings {
    pub fn new(sheet: &Datasheet, timing: &Timing, remarks: &mut Remarks) -> Self {
        let mut all = sheet.rows();
        let power: Vec<Placed<'_>> = all
            .iter()
            .filter(|row| row.block == Block::Power)
            .copied()
            .collect();
        remarks.rows(&power);
        if let Some(why) = &sheet.power.assumed {
            remarks.push(Remark::new(
                Basis::Assumed,
                "the order of the power steps",
                why,
            ));
        }
        // Sheets often print their temperature ranges among the absolute maxima, and nowhere else.
        all.retain(|row| {
            row.overruled.is_none()
                && (row.block != Block::AbsoluteMaxima
                    || matches!(row.of, Of::OperatingTemperature | Of::StorageTemperature))
        });
        let (maxima, mut all): (Vec<Placed<'_>>, _) = all
            .into_iter()
            .partition(|row| row.block == Block::AbsoluteMaxima);
        all.extend_from_slice(&maxima);

        let mut reader = Reader {
            rows: HashMap::new(),
            timing,
            remarks,
        };
        let mut rails: Vec<(Block, &str)> = Vec::new();
        for row in &all {
            let (of, rail) = key(row);
            let same = reader.rows.entry((of, rail)).or_default();
            rails.extend(
                rail.filter(|_| same.is_empty())
                    .map(|rail| (row.block, rail)),
            );
            same.push(*row);
        }
        let driver = rails
            .iter()
            .position(|(block, _)| *block == Block::Backlight)
            .map(|at| rails.remove(at).1);
        Self {
            supplies: rails
                .into_iter()
                .map(|(_, rail)| reader.supply(rail))
                .collect(),
            backlight: reader.backlight(sheet, driver),
            operating_temperature: reader.rating(
                (Of::OperatingTemperature, None),
                Limits::Nominal,
                0,
                Celsius::new,
            ),
            storage_temperature: reader.rating(
                (Of::StorageTemperature, None),
                Limits::Nominal,
                0,
                Celsius::new,
            ),
            active_area: reader.active_area(sheet),
            outline: reader.size(
                "the outline",
                sheet
                    .mechanics
                    .as_ref()
                    .and_then(|mechanics| mechanics.outline_mm.as_ref()),
                (1, 1),
            ),
        }
    }
}
