//! Applies a board's choice of lanes.

use panel_core::{Basis, Bus};

use super::no_link;
use crate::dsi::{DsiLink, MAX_LANES};
use crate::resolve::{Remarks, Request};
use crate::sheet::{Interface, Setting};
use crate::timing::Remark;
use crate::{Diagnostic, Error};

/// `1 lane`, `2 lanes`.
pub(super) fn count(lanes: u8) -> String {
    format!("{lanes} lane{}", if lanes == 1 { "" } else { "s" })
}

/// The panel's bus, with the board's `lanes` in place of its own.
pub(in crate::resolve) fn bus(
    request: &mut Request<'_>,
    printed: &Interface,
    bus: Option<Bus>,
    remarks: &mut Remarks,
) -> Result<Option<Bus>, Error> {
    let Some(wanted) = request.board.lanes else {
        return Ok(bus);
    };
    let sheet = &request.sheet.data;
    let (part, chosen) = (&sheet.part, Bus::Dsi(wanted));
    let Some(Bus::Dsi(own)) = bus else {
        let error = no_link(part, bus, None);
        return Err(Error::finding(request.blame("lanes", error)));
    };
    if !(1..=MAX_LANES).contains(&wanted) {
        let message = format!("one DSI link has 1 to 4 data lanes, not {wanted}");
        return Err(request.refuse("lanes", message, "two links are not supported"));
    }
    let link = DsiLink::merged(request.board.dsi.clone(), printed.dsi.clone());
    let listed = link.as_ref().map_or(&[][..], |link| &link.lanes);
    let mut straps = sheet.straps.iter();
    let has_strap = straps.any(|strap| strap.selects == Setting::Bus(chosen));
    if own == wanted || has_strap {
        return Ok(Some(chosen));
    }
    if own > MAX_LANES {
        let error = no_link(part, bus, None);
        return Err(Error::finding(request.blame("lanes", error)));
    }
    let is_listed = listed.contains(&wanted);
    if !is_listed && (!listed.is_empty() || (1..wanted).contains(&own)) {
        let counts: Vec<String> = listed.iter().map(u8::to_string).collect();
        let hint = match listed {
            [] => format!("it has {}", count(own)),
            _ => format!("it takes {} lanes", counts.join(" or ")),
        };
        let message = format!("{part} cannot be driven on {}", count(wanted));
        return Err(request.refuse("lanes", message, hint));
    }
    if !is_listed {
        let subject = format!("the panel works on {}", count(wanted));
        remarks.push(Remark::new(Basis::Assumed, subject, "the board says so"));
    }
    // A board's own sequence is taken to be for its own lanes.
    if own != 0 && request.board.init.is_none() {
        let message = format!(
            "{part} is described for {}, and must itself be set to {wanted}",
            count(own)
        );
        let hint = "a strap or its init sequence does that: ask its vendor for the sequence for \
                    these lanes, and give it as the board's `init`";
        let warning = request.blame("lanes", Diagnostic::warning(message).hint(hint));
        request.warnings.push(warning);
    }
    Ok(Some(chosen))
}
