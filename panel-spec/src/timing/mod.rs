//! From timing rows to one exact timing. `docs/resolving.md` states the rule.
//!
//! A [`Setup`] picks the tables, [`Rules`] turns their rows into [`Limit`]s and typical values,
//! [`Aims`] fills in what has no typical value, and a [`Problem`] finds the nearest legal timing.

mod aims;
mod axis;
mod doubts;
mod formula;
mod limit;
mod problem;
mod refusal;
mod remark;
mod rules;
mod setup;
mod space;
mod split;

pub use aims::{Aims, AxisAim};
pub(crate) use aims::{AxisNames, HORIZONTAL, VERTICAL};
pub(crate) use axis::is_exact;
pub(crate) use doubts::RATE_TOLERANCE;
pub(crate) use limit::constraints;
pub use limit::{Limit, Owner, TimingView, amount, noun, summary};
pub(crate) use problem::CLOSE_ENOUGH;
pub use problem::Problem;
pub use refusal::Refusal;
pub use remark::Remark;
pub use rules::{Rules, Typical};
pub use setup::Setup;
