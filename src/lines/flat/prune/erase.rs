//! Takes spurs off a skeleton's pixels.

use crate::Bitmap;
use crate::lines::flat::trace::{End, Id, PerPixel, Trace, directions};

/// Erases the spurs beyond `cuts`. `degrees` gives the degree of each node after the cuts.
pub fn cut_off(trace: &Trace, cuts: &[End], degrees: &[usize], skeleton: &mut Bitmap) {
    erase(trace, cuts, skeleton);
    trim_junctions(trace, degrees, skeleton);
}

/// Erases all that lies beyond each cut.
fn erase(trace: &Trace, cuts: &[End], skeleton: &mut Bitmap) {
    let mut erased = PerPixel::new(&trace.pixels, false);
    let mut stack = Vec::new();
    for cut in cuts {
        stack.push(cut.outside);
        while let Some(id) = stack.pop() {
            if id != cut.inside && !std::mem::replace(&mut erased[id], true) {
                let (x, y) = trace.pixels[id].place();
                skeleton.set(x, y, false);
                stack.extend(trace.pixels.linked(id).map(|(_, next)| next));
            }
        }
    }
}

/// Deletes the pixels of junctions that only led to a spur, so that none of them looks like the end
/// of a line.
fn trim_junctions(trace: &Trace, degrees: &[usize], skeleton: &mut Bitmap) {
    let lost_a_branch = |&id: &Id| {
        let node = trace.node_of[id] as usize;
        degrees.get(node).is_some_and(|&degree| degree < trace.nodes[node].degree)
    };
    let mut suspects: Vec<Id> = trace.pixels.ids().filter(lost_a_branch).collect();
    while let Some(id) = suspects.pop() {
        let (x, y) = trace.pixels[id].place();
        let is_stub = skeleton.get(x, y) && skeleton.neighbours(x, y).count_ones() == 1;
        if is_stub || skeleton.is_removable(x, y) {
            skeleton.set(x, y, false);
            let around = directions(trace.pixels.rings[id].0).map(|way| trace.pixels.step(id, way));
            suspects.extend(around.filter(lost_a_branch));
        }
    }
}
