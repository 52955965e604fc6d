//! A DRM panel driver, with its binding and the files that build it outside the kernel's tree.

mod account;
mod callbacks;
mod data;
mod fold;
mod host;
mod names;
mod plan;
mod wires;

use panel_core::Link;
use panel_spec::{Diagnostic, Resolved};

use self::data::Data;
pub(super) use self::host::Host;
use self::names::Names;
pub(crate) use self::plan::{Action, Plan};
pub(super) use self::wires::Rail;
use crate::page::{Page, template};

/// What the driver's files and its overlay must agree on.
pub(crate) struct Driver<'a> {
    pub host: Host<'a>,
    pub names: Names,
    pub plan: Plan,
}

impl<'a> Driver<'a> {
    pub fn of(panel: &'a Resolved) -> Result<Self, Diagnostic> {
        Ok(Self {
            host: Host::of(panel)?,
            names: Names::of(panel),
            plan: Plan::new(panel)?,
        })
    }

    /// Whether the target `dts` writes this driver's overlay, and not one for Linux's generic drivers.
    pub fn has_overlay(panel: &Resolved) -> bool {
        panel.link() == Link::Dsi || panel.device_tree.driver_fields().next().is_some()
    }

    /// The field of a board's `device_tree` that is the plainest way to ask for that overlay.
    pub fn field_for_overlay(&self) -> &'static str {
        match self.host {
            Host::Spi3Wire | Host::Spi4Wire => "spi",
            Host::I2c(_) => "i2c",
            Host::Dsi(_) | Host::Platform => "supplies",
        }
    }
}

/// Each file's name and text.
pub(crate) fn render(page: &mut Page<'_>) -> Result<Vec<(String, String)>, Diagnostic> {
    let driver = Driver::of(page.panel)?;
    page.must("Build it with the Makefile that --out-dir writes beside it.");
    if Driver::has_overlay(page.panel) {
        page.must("Apply the overlay of the target dts, which ties the driver to the board.");
    } else {
        page.must(format!(
            "Add `{}` to the `device_tree` of a board file. Only then does the target dts write \
             this driver's overlay.",
            driver.field_for_overlay()
        ));
    }
    driver.declare(page);
    let data = Data::new(page, &driver)?;
    let Names {
        module, compatible, ..
    } = &driver.names;
    let source = fold::fold(&page.render(template!("panel.c.tera"), &data)?);
    let mut files = vec![(
        format!("{module}.c"),
        format!("// SPDX-License-Identifier: GPL-2.0-only\n{source}"),
    )];
    for (name, template) in [
        (
            "panel-compat.h".to_owned(),
            template!("panel-compat.h.tera"),
        ),
        (format!("{compatible}.yaml"), template!("binding.yaml.tera")),
        ("Makefile".to_owned(), template!("Makefile.tera")),
        ("dkms.conf".to_owned(), template!("dkms.conf.tera")),
    ] {
        files.push((name, page.render_whole(template, &data)?));
    }
    Ok(files)
}
