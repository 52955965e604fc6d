//! Writes a resolved panel as a const expression.

use panel_core as core_types;
use panel_spec::{Resolved, board, clock, init, resolve, sheet, timing};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

/// `warnings` are statements that make the compiler warn.
pub(crate) fn panel(panel: &Resolved, warnings: &[TokenStream]) -> TokenStream {
    // Cargo watches only the files that an expansion includes. Their bytes never reach the binary.
    let files = panel.files.iter().map(|path| path.to_string_lossy());
    let value = panel.expand();
    quote! {
        const {
            #(const _: &[u8] = ::core::include_bytes!(#files);)*
            #(#warnings)*
            use ::panel_core::*;
            use ::core::option::Option::{None, Some};
            #value
        }
    }
}

/// A value that can be written as an expression, with the items of `panel_core` in scope.
trait Expand {
    fn expand(&self) -> TokenStream;
}

/// Implements [`Expand`] as a call with the given arguments.
macro_rules! calls {
    ($($kind:ty => |$it:ident| $($path:ident)::+ ($($argument:expr),* $(,)?);)*) => {$(
        impl Expand for $kind {
            fn expand(&self) -> TokenStream {
                let $it = self;
                call(quote!($($path)::+), &[$($argument.expand()),*])
            }
        }
    )*};
}

fn call(function: TokenStream, arguments: &[TokenStream]) -> TokenStream {
    quote!(#function(#(#arguments),*))
}

calls! {
    Resolved => |it| Panel::__new(
        it.sheet.data.part, it.sheet.data.suffix, it.sheet.data.vendor,
        it.sheet.data.source.document, it.mode, it.timing, it.rules.limits, it.polarity, it.bus,
        it.wiring, it.scan, it.active_area, it.outline, it.supplies, it.operating_temperature,
        it.storage_temperature, it.power, it.backlight, it.sheet.data.connectors, it.straps,
        it.clocking, it.interface.needs_init,
        it.assumptions.iter().map(ToString::to_string).collect::<Vec<_>>(),
        it.signals, it.sheet.data.rules,
        it.warnings.iter().map(|warning| warning.message.clone()).collect::<Vec<_>>(),
        it.waivers, it.init, it.color_order, it.gpio,
    );
    resolve::Waiver => |it| Waiver::__new(it.symbol, it.reason, it.limits);
    init::Init => |it| Init::__new(it.bus, it.chip, it.wait_ms, it.commands);
    init::InitCommand => |it| InitCommand::__new(it.command, it.data, it.delay_ms);
    board::Gpio => |it| Gpio::__new(
        it.clock, it.hsync, it.vsync, it.de, it.red, it.green, it.blue, it.data, it.reset,
        it.enable, it.backlight, it.init_select, it.init_clock, it.init_data, it.init_dc,
    );
    resolve::Signals => |it| Signals::__new(
        it.data_setup, it.data_hold, it.hsync_setup, it.hsync_hold, it.vsync_setup, it.vsync_hold,
        it.de_setup, it.de_hold, it.clock_high, it.clock_low, it.clock_duty, it.sync_skew,
        it.input_low, it.input_high, it.input_abs,
    );
    timing::Limit => |it| Limit::__new(it.symbol, it.to_string(), it.basis, it.constraint);
    core_types::Constraint => |it| Constraint::__new(it.quantity, it.relation, it.bound);
    core_types::Bound => |it| Bound::__new(it.constant, it.front_porch, it.sync, it.back_porch);
    core_types::Polarity => |it| Polarity::__new(it.hsync, it.vsync, it.de, it.sample_edge);
    core_types::Size => |it| Size::__new(it.width, it.height);
    core_types::DimmingPoint => |it| DimmingPoint::__new(it.control, it.current);
    resolve::DeratingPoint => |it| DeratingPoint::__new(it.temperature, it.max_current);
    resolve::Supply => |it| Supply::__new(
        it.name, it.voltage, it.current, it.rise, it.fall, it.abs, it.ripple,
    );
    resolve::PowerSchedule => |it| Power::__new(it.on, it.off, it.off_time, it.unknown);
    resolve::Wait => |it| Step::__new(it.action, it.min_wait, it.max_wait, it.min_frames);
    resolve::BacklightRatings => |it| Backlight::__new(
        it.kind, it.count, it.current, it.voltage, it.start_voltage, it.frequency, it.supply,
        it.dimming, it.abs_max_current, it.derating, it.even_min_current, it.enable, it.input_low,
        it.input_high, it.inverter_voltage, it.inverter_margin,
    );
    resolve::Strap => |it| Strap::__new(it.selects, it.pin, it.level, it.chosen);
    sheet::Connector => |it| Connector::__new(it.name, it.part, it.pins);
    sheet::Pin => |it| Pin::__new(it.pin, it.name.value, it.is);
    resolve::Clocking => |it| Clocking::__new(
        it.controller, it.source_hz.map(core_types::Hertz::new), it.settings,
    );
    clock::ClockSetting => |it| ClockSetting::__new(it.name, it.value);
    core_types::Hertz => |it| Hertz::new(it.hz());
    core_types::Microseconds => |it| Microseconds::new(it.us());
    core_types::Picoseconds => |it| Picoseconds::new(it.ps());
    core_types::Percent => |it| Percent::new(it.percent());
    core_types::Millivolts => |it| Millivolts::new(it.mv());
    core_types::Microamps => |it| Microamps::new(it.ua());
    core_types::Micrometres => |it| Micrometres::new(it.um());
    core_types::Celsius => |it| Celsius::new(it.degrees());
}

/// Implements [`Expand`] as a struct literal.
macro_rules! literals {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Expand for core_types::$name {
            fn expand(&self) -> TokenStream {
                let (names, values) = ([$(quote!($field)),*], [$(self.$field.expand()),*]);
                quote!($name { #(#names: #values),* })
            }
        }
    )*};
}

literals! {
    Timing { pixel_clock, h, v }
    Axis { active, front_porch, sync, back_porch }
}

impl<T: Expand> Expand for core_types::Rating<T> {
    fn expand(&self) -> TokenStream {
        if self.min.is_none() && self.typ.is_none() && self.max.is_none() {
            return quote!(Rating::BLANK);
        }
        let (min, typ, max) = (self.min.expand(), self.typ.expand(), self.max.expand());
        quote!(Rating { min: #min, typ: #typ, max: #max })
    }
}

fn variant(kind: TokenStream, name: &str) -> TokenStream {
    let name = Ident::new(name, Span::call_site());
    quote!(#kind::#name)
}

/// Implements [`Expand`] for enums whose variants hold nothing.
macro_rules! plain_enums {
    ($($name:ident)*) => {$(
        impl Expand for core_types::$name {
            fn expand(&self) -> TokenStream {
                variant(quote!($name), &format!("{self:?}"))
            }
        }
    )*};
}

plain_enums! {
    Active BacklightKind Basis ColorOrder Edge Level LvdsMapping Mode Quantity Relation Scan
}

/// Implements [`Expand`] for enums. `$target` has variants of the same names.
macro_rules! enums {
    ($($kind:path => $target:ident { $($variant:ident($($field:ident),*)),* })*) => {$(
        impl Expand for $kind {
            fn expand(&self) -> TokenStream {
                #[allow(unreachable_patterns)]
                match self {
                    $(Self::$variant($($field),*) => {
                        call(quote!($target::$variant), &[$($field.expand()),*])
                    })*
                    plain => variant(quote!($target), &format!("{plain:?}")),
                }
            }
        }
    )*};
}

enums! {
    core_types::Bus => Bus { Lvds(mapping), DualLvds(mapping), Edp(lanes), Dsi(lanes) }
    core_types::PinRole => PinRole { Red(bit), Green(bit), Blue(bit), Data(bit) }
    core_types::InitBus => InitBus { I2c(address) }
    sheet::Rule => Rule { NeverHold(pin, level), Other(text) }
    sheet::Step => Action { Supply(rail), High(pin), Low(pin) }
    sheet::Setting => Setting {
        Scan(scan), Mode(mode), Resolution(width, height), Bus(bus), SampleEdge(edge),
        HSync(level), VSync(level), De(level), Other(text)
    }
}

macro_rules! numbers {
    ($($kind:ty)*) => {$(
        impl Expand for $kind {
            fn expand(&self) -> TokenStream {
                let literal = Literal::i64_unsuffixed(i64::from(*self));
                quote!(#literal)
            }
        }
    )*};
}

numbers!(u8 u16 u32 i8 i16 i32 i64);

impl Expand for bool {
    fn expand(&self) -> TokenStream {
        quote!(#self)
    }
}

impl Expand for String {
    fn expand(&self) -> TokenStream {
        quote!(#self)
    }
}

impl<T: Expand> Expand for Option<T> {
    fn expand(&self) -> TokenStream {
        self.as_ref().map_or_else(
            || quote!(None),
            |value| call(quote!(Some), &[value.expand()]),
        )
    }
}

impl<T: Expand> Expand for Vec<T> {
    fn expand(&self) -> TokenStream {
        let items = self.iter().map(Expand::expand);
        quote!(const { &[#(#items),*] })
    }
}
