//! Reads a panel's node, as `mdss_dsi_panel.c` and the later `dsi_panel.c` do.

use panel_core::{BitsPerSecond, Bus, DsiFormat, DsiMode, InitBus};
use panel_import::Options;
use panel_import::display::notation::named_figures;
use panel_import::display::{
    FoundAxis, FoundDisplay, FoundInit, FoundSequence, FoundTiming, Notation,
};
use panel_import::syntax::devicetree::{Node, NodeId, Tree};
use panel_import::syntax::place::{Fault, excerpt};
use panel_import::vendor::{self, Sequence};
use panel_spec::dsi::Stated;

use crate::consumers::read::devicetree::{self, Panels};
use crate::consumers::read::timeline::{self, Event};

pub(crate) const PANELS: Panels = Panels {
    signs: &["qcom,mdss-dsi-panel-width"],
    complete,
};

const PREFIX: &str = "qcom,mdss-dsi-";
/// In the order of [`FoundTiming::triplets`], with the frame rate in the clock's place.
const FIGURES: [&str; 9] = [
    "panel-framerate",
    "panel-width",
    "h-front-porch",
    "h-pulse-width",
    "h-back-porch",
    "panel-height",
    "v-front-porch",
    "v-pulse-width",
    "v-back-porch",
];
const BORDERS: [&str; 4] = [
    "h-left-border",
    "h-right-border",
    "v-top-border",
    "v-bottom-border",
];
/// The properties that are sent at power-on, in order. Sony and LG each add one.
const ON: [&str; 4] = [
    "somc,mdss-dsi-init-command",
    "qcom,mdss-dsi-on-command",
    "lge,display-on-cmds",
    "qcom,mdss-dsi-post-panel-on-command",
];
const OFF: [&str; 1] = ["qcom,mdss-dsi-off-command"];
/// What no field of a panel holds.
const OMITTED: [&str; 5] = [
    "hfp-power-mode",
    "hbp-power-mode",
    "hsa-power-mode",
    "lp11-init",
    "panel-timings",
];
const TRAFFIC: [(&str, DsiMode); 3] = [
    ("non_burst_sync_pulse", DsiMode::SyncPulses),
    ("non_burst_sync_event", DsiMode::SyncEvents),
    ("burst_mode", DsiMode::Burst),
];

/// One timing of a panel. In the older trees, the two are one node.
struct Panel<'a> {
    timing: &'a Node,
    panel: &'a Node,
}

fn complete(tree: &Tree, options: &Options, displays: &mut Vec<FoundDisplay>) -> Result<(), Fault> {
    for id in devicetree::nodes_with(tree, PANELS.signs)? {
        let list = tree[id]
            .parent
            .filter(|&it| tree[it].name == format!("{PREFIX}display-timings"));
        let owner: NodeId = list.and_then(|list| tree[list].parent).unwrap_or(id);
        let panel = Panel {
            timing: &tree[id],
            panel: &tree[owner],
        };
        let is_first = list.is_none_or(|list| tree.children(list).first() == Some(&id));
        let name = if is_first {
            tree.path(owner)
        } else {
            tree.path(id)
        };
        let mut display = FoundDisplay {
            labels: [&panel.panel.labels[..], &panel.timing.labels].concat(),
            in_use: is_first,
            ..FoundDisplay::new(
                name,
                tree[id].place.clone(),
                notation(),
                panel.timing(options),
            )
        };
        panel.add_sequences(&mut display);
        displays.push(display);
    }
    Ok(())
}

fn notation() -> Notation {
    Notation::new("device tree", |timing| {
        let frame = (timing.h.total() * timing.v.total()).max(1);
        let rate = (u64::from(timing.clock_hz.typ) + frame / 2) / frame;
        let mut settings = named_figures(FIGURES, timing, |name, value| {
            format!("{PREFIX}{name} = <{value}>;")
        });
        settings[0] = format!("{PREFIX}{} = <{rate}>;", FIGURES[0]);
        settings
    })
}

impl Panel<'_> {
    /// The node that has a property, or else the panel's.
    fn holder(&self, full_name: &str) -> &Node {
        if self.timing.has(full_name) {
            self.timing
        } else {
            self.panel
        }
    }

    fn has(&self, name: &str) -> bool {
        let name = format!("{PREFIX}{name}");
        self.holder(&name).has(&name)
    }

    fn number(&self, name: &str) -> Result<Option<u32>, Fault> {
        let name = format!("{PREFIX}{name}");
        self.holder(&name).number(&name)
    }

    fn string(&self, name: &str) -> Option<&str> {
        let name = format!("{PREFIX}{name}");
        self.holder(&name).string(&name)
    }

    fn timing(&self, options: &Options) -> Result<FoundTiming, Fault> {
        let fault = |message: String| self.timing.place.fault(message);
        let [rate, figures @ ..] = FIGURES.map(|name| {
            self.number(name)?
                .ok_or_else(|| fault(format!("the panel has no `{PREFIX}{name}`")))
        });
        let [
            width,
            h_front,
            h_sync,
            h_back,
            height,
            v_front,
            v_sync,
            v_back,
        ] = figures;
        for border in BORDERS {
            if self.number(border)?.is_some_and(|pixels| pixels > 0) {
                return Err(fault(format!(
                    "`{PREFIX}{border}` sends a border, which a panel's file cannot hold"
                )));
            }
        }
        let h = FoundAxis::new(width?, h_front?, h_sync?, h_back?);
        let v = FoundAxis::new(height?, v_front?, v_sync?, v_back?);
        let clock = rate.and_then(|rate| {
            let hz = u128::from(h.total()) * u128::from(v.total()) * u128::from(rate);
            u32::try_from(hz).map_err(|_| {
                fault("its totals and its frame rate make too high a clock".to_owned())
            })
        });
        let lanes = (0..4)
            .filter(|lane| self.has(&format!("lane-{lane}-state")))
            .count();
        let size = ["width", "height"].map(|side| {
            self.panel
                .cell(&format!("qcom,mdss-pan-physical-{side}-dimension"))
        });
        let omitted = OMITTED.iter().filter(|name| self.has(name));
        Ok(FoundTiming {
            bus: Some(Bus::Dsi(lanes as u8)),
            dsi: self.link()?,
            size_mm: size[0].zip(size[1]),
            omitted: omitted.map(|name| format!("{PREFIX}{name}")).collect(),
            ..FoundTiming::new(options.supply_clock(clock)?, h, v)
        })
    }

    /// With the driver's defaults, which are not Linux's: no EoT, and a clock that stops.
    fn link(&self) -> Result<Stated, Fault> {
        let traffic = match self.string("traffic-mode").filter(|name| !name.is_empty()) {
            Some(name) => TRAFFIC.iter().find(|(own, _)| *own == name),
            // Samsung's kernels number them.
            None => TRAFFIC.get(self.number("traffic-mode").ok().flatten().unwrap_or(0) as usize),
        };
        let format = match (self.number("bpp")?, self.string("pixel-packing")) {
            (None | Some(24), _) => DsiFormat::Rgb888,
            (Some(18), Some("loose")) => DsiFormat::Rgb666,
            (Some(18), _) => DsiFormat::Rgb666Packed,
            (Some(16), _) => DsiFormat::Rgb565,
            (Some(bits), _) => {
                return Err(self
                    .panel
                    .place
                    .fault(format!("a panel's file has no DSI format of {bits} bits")));
            }
        };
        let is_forced = self.has("force-clock-lane-hs")
            || self.has("force-clk-lane-hs")
            || self
                .panel
                .cell("qcom,mdss-force-clk-lane-hs")
                .is_some_and(|it| it > 0);
        let rate = self
            .number("panel-clockrate")
            .ok()
            .flatten()
            .filter(|&it| it > 0);
        Ok(Stated {
            format: Some(format),
            mode: Some(match self.string("panel-type") {
                Some("dsi_cmd_mode") => DsiMode::Command,
                _ => traffic.unwrap_or(&TRAFFIC[0]).1,
            }),
            eot: Some(self.has("tx-eot-append")),
            continuous_clock: Some(is_forced),
            low_power_commands: Some(self.string("on-command-state") != Some("dsi_hs_mode")),
            compressed: Some(
                ["qcom,compression-mode", "qcom,mdss-dsi-fbc-enable"]
                    .iter()
                    .any(|name| self.holder(name).has(name)),
            ),
            lane_rate: rate.map(|bps| BitsPerSecond::new(bps.into())),
        })
    }

    fn commands(&self, names: &[&str]) -> Result<Vec<Event>, Fault> {
        let mut events = Vec::new();
        for name in names {
            let node = self.holder(name);
            let unread = |why| {
                node.properties[*name]
                    .place
                    .fault(format!("`{name}`, {why}"))
            };
            let commands = vendor::qualcomm(node.bytes(name)?).map_err(unread)?;
            events.extend(commands.into_iter().map(Event::Command));
        }
        Ok(events)
    }

    fn add_sequences(&self, display: &mut FoundDisplay) {
        // Pairs of a level and the milliseconds after it.
        let reset = self
            .panel
            .properties
            .get(&format!("{PREFIX}reset-sequence"));
        let reset = reset.and_then(|it| it.cells()).unwrap_or_default();
        let pulse = reset.chunks_exact(2).flat_map(|pair| {
            [
                Event::Level("reset".to_owned(), pair[0] != 0),
                Event::Wait(u64::from(pair[1]) * 1000),
            ]
        });
        let read = self.commands(&ON).and_then(|on| {
            let on: Vec<Event> = pulse.chain(on).collect();
            timeline::convert(&on, &self.commands(&OFF)?).map_err(|why| self.panel.place.fault(why))
        });
        let (visible, power) = match read {
            Ok(both) => both,
            Err(fault) => return timeline::set_unread(display, &fault),
        };
        display.power = Some(power);
        if !visible.commands.is_empty() {
            display.init = FoundInit::Sent(FoundSequence {
                visible: Sequence {
                    bus: Some(InitBus::Dsi),
                    ..visible
                },
                source: format!(
                    "{}, {}",
                    timeline::file_name(display),
                    excerpt(&self.panel.name)
                ),
                unseen: None,
            });
        }
    }
}
