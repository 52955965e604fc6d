//! Chooses what each count of an axis is, by the sums that the sheet's values make.
//!
//! Each row has a few possible roles, the likeliest first: a "back porch" may include the pulse, a
//! "blanking" may be only the back porch, and an unknown row may be anything. Every combination is
//! tried. One that breaks a sum is out, and so is one in which a row takes an unlikely role that no
//! sum confirms. Of the rest, the one that confirms the most rows wins.

use panel_core::Mode;

use crate::draft::Mark;
use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::entry::{Entry, Proof};
use crate::sheet::table::meaning::{Axis, Meaning, Role};

/// Bounds the search. Rows past it keep their likeliest role.
const MAX_COMBINATIONS: usize = 4096;

const PARTS: [Role; 7] = [
    Role::Active,
    Role::Period,
    Role::Front,
    Role::Pulse,
    Role::Back,
    Role::PulsePlusBack,
    Role::Blank,
];

/// One way to read a row.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Choice {
    /// `None` leaves the row out.
    role: Option<Role>,
    typical: Option<f64>,
}

/// A sum that holds, and the roles that it confirms.
struct Sum {
    roles: Vec<Role>,
    proof: Proof,
    text: String,
}

/// The best reading so far.
struct Best {
    choices: Vec<Choice>,
    sums: Vec<Sum>,
    /// Rows that are confirmed, sums of the bounds that hold, and how likely the roles are.
    score: (usize, usize, isize),
    /// Whether a reading as good gives a doubtful row another role.
    is_tied: bool,
}

struct Search<'a> {
    rows: Vec<&'a Entry>,
    /// In what the rows count, and in pixels.
    active: f64,
    pixels: f64,
}

pub(super) fn settle(timing: &mut Alternative, mode: Option<Mode>, axis: Axis) {
    let is_count = |entry: &Entry| {
        matches!(entry.meaning, Meaning::Count(own, _) if own == axis) && entry.holds_in(mode)
    };
    let is_open = timing
        .entries
        .iter()
        .any(|entry| is_count(entry) && entry.is_open());
    let is_term = |entry: &Entry| is_count(entry) && !entry.is_open() && entry.has_values();
    let active = timing.active(axis);
    let search = Search {
        rows: timing
            .entries
            .iter()
            .filter(|entry| is_term(entry))
            .collect(),
        active,
        pixels: if axis == Axis::H {
            timing.resolution.0.into()
        } else {
            active
        },
    };
    let (best, contradiction) = (search.best(), search.contradiction());
    let mut rows: Vec<&mut Entry> = timing
        .entries
        .iter_mut()
        .filter(|entry| is_term(entry))
        .collect();
    let Some(best) = best else {
        let is_whole =
            |entry: &&mut Entry| matches!(entry.count(), Some((_, Role::Period | Role::Blank)));
        let at = rows.iter().position(is_whole).unwrap_or(0);
        if let Some(row) = rows.get_mut(at).filter(|_| !is_open) {
            let edit = "correct the value that is wrong, with Corrected(..) if the sheet prints \
                it so, and delete this row's `question`";
            row.ask(
                &format!("the {} values fit no reading: {contradiction}", axis.name()),
                edit,
            );
        }
        return;
    };
    for (entry, choice) in rows.into_iter().zip(&best.choices) {
        if entry.doubt.is_none() || !best.is_tied {
            apply(entry, axis, *choice, &best.sums);
        }
    }
}

fn apply(entry: &mut Entry, axis: Axis, choice: Choice, sums: &[Sum]) {
    let Some(role) = choice.role else { return };
    let own = sums.iter().filter(|sum| sum.roles.contains(&role));
    let Some(sum) = own.rev().max_by_key(|sum| sum.proof) else {
        entry.may_be_merged &= choice.typical.is_some();
        return;
    };
    let label = entry.count().map(|(_, role)| role);
    let was_in_doubt = entry.doubt.is_some();
    entry.meaning = Meaning::Count(axis, Some(role));
    entry.confirm(if choice.typical.is_some() {
        sum.proof
    } else {
        Proof::Plausible
    });
    if role == Role::Active || entry.may_be_merged && choice.typical.is_some() {
        entry.make_exact();
    }
    entry.may_be_merged = false;
    let is_ambiguous = matches!(
        label,
        Some(Role::Back | Role::Blank | Role::Start | Role::SyncToDe)
    );
    let reading = match role {
        Role::Active => return,
        _ if !is_ambiguous && !was_in_doubt && label == Some(role) => return,
        Role::Back => "excludes the pulse",
        Role::PulsePlusBack => "includes the pulse",
        Role::Blank => "all of the blanking",
        _ => "the sum shows what the row is",
    };
    let row = &mut entry.row;
    let shown = [&mut row.typ, &mut row.min, &mut row.max]
        .into_iter()
        .find(|value| !value.is_blank());
    if let Some(value) = shown {
        value
            .mark
            .get_or_insert_with(|| Mark::Derived(format!("{reading}: {}", sum.text)));
    }
}

/// The roles that a row may have, the likeliest first.
fn roles(entry: &Entry) -> Vec<Role> {
    use Role::*;
    match entry.count().map(|(_, role)| role) {
        Some(role) if entry.proof > Proof::None => vec![role],
        Some(Active) => vec![Active, Pulse, Period],
        Some(role @ (Pulse | Period)) => vec![role, Active],
        Some(Back | SyncToDe) => vec![Back, PulsePlusBack],
        Some(Blank) => vec![Blank, PulsePlusBack, Back],
        Some(Start) => vec![PulsePlusBack, Back],
        Some(role) => vec![role],
        None => PARTS.to_vec(),
    }
}

impl Search<'_> {
    fn choices(&self, entry: &Entry) -> Vec<Choice> {
        let mut typicals = vec![entry.typical()];
        if entry.may_be_merged {
            typicals.insert(0, entry.min());
        }
        let left_out = entry.doubt.is_some().then_some(Choice {
            role: None,
            typical: None,
        });
        let is_taken = |role: &Role| {
            let mut sure = self.rows.iter().filter(|other| other.doubt.is_none());
            entry.count().is_none()
                && sure.any(|other| other.count().is_some_and(|(_, own)| own == *role))
        };
        let mut choices: Vec<Choice> = left_out.into_iter().collect();
        for role in roles(entry).into_iter().filter(|role| !is_taken(role)) {
            choices.extend(typicals.iter().map(|&typical| Choice {
                role: Some(role),
                typical,
            }));
        }
        choices
    }

    fn best(&self) -> Option<Best> {
        let mut combinations = 1;
        let mut options: Vec<Vec<Choice>> =
            self.rows.iter().map(|entry| self.choices(entry)).collect();
        for own in &mut options {
            own.truncate((MAX_COMBINATIONS / combinations).max(1));
            combinations *= own.len();
        }
        let mut best: Option<Best> = None;
        for mut combination in 0..combinations {
            let mut unlikeliness = 0;
            let mut choices = Vec::new();
            for (own, entry) in options.iter().zip(&self.rows) {
                let rank = combination % own.len();
                combination /= own.len();
                // No role of an unknown row is likelier than another.
                unlikeliness += if entry.count().is_some() { rank } else { 0 };
                choices.push(own[rank]);
            }
            let Some(next) = self.judge(choices, unlikeliness) else {
                continue;
            };
            match &mut best {
                Some(best) if next.score == best.score => best.is_tied = true,
                Some(best) if next.score < best.score => {}
                _ => best = Some(next),
            }
        }
        best
    }

    fn judge(&self, choices: Vec<Choice>, unlikeliness: usize) -> Option<Best> {
        let typicals = choices
            .iter()
            .filter_map(|choice| choice.role.zip(choice.typical));
        let mut sums = self.sums(&typicals.collect::<Vec<_>>(), self.pulse(&choices))?;
        let of_typicals = sums.len();
        // The bounds are seldom one consistent set, so a sum that fails there shows nothing.
        for bound in [Entry::min, Entry::max] {
            let values = choices
                .iter()
                .zip(&self.rows)
                .filter_map(|(choice, entry)| choice.role.zip(bound(entry)));
            let exact = self
                .sums(&values.collect::<Vec<_>>(), None)
                .unwrap_or_default()
                .into_iter();
            let exact = exact.filter(|sum| sum.proof == Proof::Exact && sum.roles.len() > 1);
            sums.extend(exact.map(|sum| Sum {
                proof: Proof::Plausible,
                ..sum
            }));
        }
        let mut confirmed = 0;
        for (choice, entry) in choices.iter().zip(&self.rows) {
            let Some(role) = choice.role else { continue };
            let proof = |sums: &[Sum]| {
                sums.iter()
                    .filter(|sum| sum.roles.contains(&role))
                    .map(|sum| sum.proof)
                    .max()
            };
            let typical_proof = proof(&sums[..of_typicals]).filter(|_| choice.typical.is_some());
            let is_likeliest = roles(entry).first() == Some(&role);
            if entry.doubt.is_some() && typical_proof != Some(Proof::Exact)
                || !is_likeliest && proof(&sums).is_none()
            {
                return None;
            }
            confirmed += typical_proof.map_or(0, |proof| proof as usize);
        }
        let score = (
            confirmed,
            sums.len() - of_typicals,
            -(unlikeliness as isize),
        );
        Some(Best {
            choices,
            sums,
            score,
            is_tied: false,
        })
    }

    fn pulse(&self, choices: &[Choice]) -> Option<&Entry> {
        let at = choices
            .iter()
            .position(|choice| choice.role == Some(Role::Pulse))?;
        Some(self.rows[at])
    }

    /// The sums that these values make. `None` if one of them fails.
    fn sums(&self, values: &[(Role, f64)], pulse_row: Option<&Entry>) -> Option<Vec<Sum>> {
        use Role::*;
        let active = self.active;
        let value = |role| {
            values
                .iter()
                .find(|(own, _)| *own == role)
                .map(|(_, value)| *value)
        };
        let holds = |&(role, own): &(Role, f64)| match role {
            Active => own == active || own == self.pixels,
            _ => value(role) == Some(own),
        };
        require(values.iter().all(holds))?;
        let exact = |roles: &[Role], text| Sum {
            roles: roles.to_vec(),
            proof: Proof::Exact,
            text,
        };
        let mut sums: Vec<Sum> = value(Active)
            .map(|_| exact(&[Active], String::new()))
            .into_iter()
            .collect();
        let [front, pulse, back, lead] = [Front, Pulse, Back, PulsePlusBack].map(value);
        let total = value(Period).or(value(Blank).map(|blank| active + blank));
        let known_lead = lead.unwrap_or(pulse.unwrap_or(0.0) + back.unwrap_or(0.0));
        require(lead.is_none_or(|lead| lead >= pulse.unwrap_or(0.0) + back.unwrap_or(0.0)))?;
        require(total.is_none_or(|total| {
            total > active && total >= active + front.unwrap_or(0.0) + known_lead
        }))?;

        if let (Some(total), Some(front)) = (total, front) {
            let rest = total - active - front;
            let text = |parts: String| format!("{active} + {front} + {parts} = {total}");
            match (lead, pulse, back) {
                (Some(lead), ..) => {
                    require(lead == rest)?;
                    sums.push(exact(
                        &[Period, Blank, Front, PulsePlusBack],
                        text(lead.to_string()),
                    ));
                }
                (None, Some(pulse), Some(back)) => {
                    require(pulse + back == rest)?;
                    sums.push(exact(
                        &[Period, Blank, Front, Pulse, Back],
                        text(format!("{pulse} + {back}")),
                    ));
                }
                (None, None, Some(back)) => {
                    let pulse = rest - back;
                    require(pulse >= 1.0 && pulse_row.is_none_or(|row| row.allows(pulse, 0.0)))?;
                    let text = text(format!("{pulse} + {back}"));
                    sums.push(Sum {
                        roles: vec![Back],
                        proof: Proof::Plausible,
                        text,
                    });
                }
                (None, _, None) => {}
            }
        }
        if let (Some(lead), Some(pulse), Some(back)) = (lead, pulse, back) {
            require(pulse + back == lead)?;
            sums.push(exact(
                &[PulsePlusBack, Pulse, Back],
                format!("{pulse} + {back} = {lead}"),
            ));
        }
        if let (Some(total), Some(blank)) = (value(Period), value(Blank)) {
            require(active + blank == total)?;
            sums.insert(
                0,
                exact(&[Period, Blank], format!("{active} + {blank} = {total}")),
            );
        }
        Some(sums)
    }

    /// The typical values as their names give them, for a user who has to find the wrong one.
    fn contradiction(&self) -> String {
        let typicals = self
            .rows
            .iter()
            .filter_map(|entry| Some((entry.count()?, entry.typical()?)));
        let shown = typicals
            .clone()
            .map(|((axis, role), value)| format!("{:?} {value}", axis.of(role)));
        let is_part = |role| matches!(role, Role::Front | Role::Pulse | Role::Back);
        let parts: Vec<f64> = typicals
            .filter(|((_, role), _)| is_part(*role))
            .map(|(_, value)| value)
            .collect();
        let shown = shown.collect::<Vec<_>>().join(", ");
        match parts[..] {
            [front, pulse, back] => {
                let sum = self.active + front + pulse + back;
                format!(
                    "{shown} ({} active and the parts add up to {sum})",
                    self.active
                )
            }
            _ => format!("{shown}, with {} active", self.active),
        }
    }
}

fn require(holds: bool) -> Option<()> {
    holds.then_some(())
}
