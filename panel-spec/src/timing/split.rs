//! Divides a total into front porch, sync and back porch.

use panel_core::Axis;

use super::AxisAim;
use super::axis::AxisSpace;

const FRONT: usize = 0;

/// The legal split of a total that is nearest to the wished parts, or to equal ones.
pub(super) fn split(space: &AxisSpace, total: i64, aim: &AxisAim) -> Option<Axis> {
    let blanking = (total - i64::from(space.active)) / space.step;
    let splits = space.splits(blanking);
    let parts = |sync: i64, back: i64| [blanking - sync - back, sync, back];
    let corners = || {
        splits
            .iter()
            .flat_map(|&(sync, (low, high))| [parts(sync, low), parts(sync, high)])
    };
    let mut ranges = [(0, 0); 3];
    for (at, range) in ranges.iter_mut().enumerate() {
        *range = (
            corners().map(|corner| corner[at]).min()?,
            corners().map(|corner| corner[at]).max()?,
        );
    }
    let mut wishes = aim.parts.map_or([blanking / 3; 3], |wishes| {
        wishes.map(|wish| wish / space.step)
    });
    if let Some([_, sync, back]) = aim.parts.filter(|_| aim.keeps_sum) {
        let sum = (sync + back) / space.step;
        let sync = wishes[1]
            .clamp(sum - ranges[2].1, sum - ranges[2].0)
            .clamp(ranges[1].0, ranges[1].1);
        wishes = [wishes[FRONT], sync, sum - sync];
    }
    let aims = balance(wishes, ranges, blanking);
    let candidates = splits
        .iter()
        .map(|&(sync, (low, high))| parts(sync, aims[2].clamp(low, high)));
    let best = candidates.min_by_key(|parts| {
        let off: [i64; 3] = std::array::from_fn(|at| (parts[at] - aims[at]).abs());
        (off.iter().sum::<i64>(), off[1], off[2])
    })?;
    let [front_porch, sync, back_porch] = best.map(|part| (part * space.step) as u16);
    Some(Axis {
        active: space.active,
        front_porch,
        sync,
        back_porch,
    })
}

/// Makes the wishes add up to the blanking, each within its range. The front porch takes the
/// difference, since it does not move the picture, unless that would cost it over half its length.
fn balance(wishes: [i64; 3], ranges: [(i64, i64); 3], blanking: i64) -> [i64; 3] {
    let mut aims: [i64; 3] = std::array::from_fn(|at| wishes[at].clamp(ranges[at].0, ranges[at].1));
    let mut spare = blanking - aims.iter().sum::<i64>();
    if spare < 0 && aims[FRONT] + spare >= ranges[FRONT].0.max((wishes[FRONT] + 1) / 2) {
        aims[FRONT] += spare;
        return aims;
    }
    for at in [FRONT, 2, 1] {
        let taken = spare.clamp(0, ranges[at].1 - aims[at]);
        aims[at] += taken;
        spare -= taken;
    }
    // The longest part gives way first, so that none shrinks to a sliver.
    for _ in spare..0 {
        if let Some(longest) = (0..3)
            .filter(|&at| aims[at] > ranges[at].0)
            .max_by_key(|&at| aims[at])
        {
            aims[longest] -= 1;
        }
    }
    aims
}
