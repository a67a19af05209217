//! Removes spurs, shortest first.
//!
//! Only a branch from a free end to a junction can go. When a junction is down to two branches
//! they become one, so the last arm of a fork survives as the tip of its line.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::str::FromStr;

use crate::{Bitmap, Error};

use super::measure::{disc_width, radii};
use super::pixels::{Id, PerPixel, directions};
use super::{End, Graph, geometry};

/// The length under which an end branch is a spur.
#[derive(Clone, Copy)]
pub enum SpurLimit {
    Pixels(f64),
    /// In widths of the stroke at the junction.
    Widths(f64),
}

impl FromStr for SpurLimit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let widths = text.strip_suffix(['w', 'W']);
        match widths.unwrap_or(text).parse::<f64>() {
            Ok(n) if n.is_finite() && n >= 0.0 => {
                Ok(if widths.is_some() { Self::Widths(n) } else { Self::Pixels(n) })
            }
            _ => Err("expected pixels, as in 5, or stroke widths, as in 2w"),
        }
    }
}

/// `shape` is what was thinned; only a limit in widths needs it.
pub fn prune(skeleton: &mut Bitmap, shape: Option<&Bitmap>, limit: SpurLimit) -> Result<(), Error> {
    // Erasing pixels can move a junction by one, so trace again until nothing changes.
    loop {
        let graph = Graph::of(skeleton)?;
        let limits = match (limit, shape) {
            (SpurLimit::Widths(widths), Some(shape)) => {
                let radii = radii(&graph.pixels, shape);
                graph
                    .nodes
                    .iter()
                    .map(|node| widths * disc_width(radii[node.pixel].into()))
                    .collect()
            }
            (SpurLimit::Pixels(n) | SpurLimit::Widths(n), _) => vec![n; graph.nodes.len()],
        };
        let mut network = Network::new(&graph, limits);
        let cuts: Vec<End> = std::iter::from_fn(|| network.cut_shortest_spur()).collect();
        if cuts.is_empty() {
            return Ok(());
        }
        erase(&graph, &cuts, skeleton);
        trim_junctions(&graph, &network.degrees, skeleton);
    }
}

/// One branch, or several that have been merged.
#[derive(Clone, Copy)]
struct Stretch {
    ends: [End; 2],
    length: f64,
}

struct Network {
    /// `None` once cut or merged.
    stretches: Vec<Option<Stretch>>,
    /// For each node: the stretches that ever met there, how many still do, and its spur limit.
    meeting: Vec<Vec<usize>>,
    degrees: Vec<usize>,
    limits: Vec<f64>,
    /// The bits of a spur's length, which sort as the length does, and its stretch.
    spurs: BinaryHeap<Reverse<(u64, usize)>>,
}

impl Network {
    fn new(graph: &Graph, limits: Vec<f64>) -> Self {
        let mut network = Self {
            stretches: Vec::new(),
            meeting: vec![Vec::new(); graph.nodes.len()],
            degrees: graph.nodes.iter().map(|node| node.degree).collect(),
            limits,
            spurs: BinaryHeap::new(),
        };
        for branch in &graph.branches {
            network.add(Stretch {
                ends: branch.ends,
                length: geometry::length(&graph.points(branch)),
            });
        }
        network
    }

    /// Stores a stretch with its free end, if it has one, first.
    fn add(&mut self, mut stretch: Stretch) {
        stretch.ends.sort_by_key(|end| self.degrees[end.node]);
        let (index, [tip, base]) = (self.stretches.len(), stretch.ends.map(|end| end.node));
        if self.degrees[tip] == 1 && self.degrees[base] > 2 && stretch.length < self.limits[base] {
            self.spurs.push(Reverse((stretch.length.to_bits(), index)));
        }
        self.meeting[tip].push(index);
        self.meeting[base].push(index);
        self.stretches.push(Some(stretch));
    }

    /// Returns where the spur left its junction.
    fn cut_shortest_spur(&mut self) -> Option<End> {
        let mut shortest_first = std::iter::from_fn(|| self.spurs.pop());
        let spur = shortest_first.find_map(|Reverse((_, index))| self.stretches[index].take())?;
        let base = spur.ends[1];
        self.degrees[base.node] -= 1;
        if self.degrees[base.node] == 2 {
            self.merge_at(base.node);
        }
        Some(base)
    }

    fn merge_at(&mut self, node: usize) {
        let mut left = self.meeting[node].iter().filter_map(|&index| self.stretches[index].take());
        // If there is only one, it is a loop, and now a cycle with nothing to prune.
        if let (Some(a), Some(b)) = (left.next(), left.next()) {
            let far = |stretch: Stretch| stretch.ends[usize::from(stretch.ends[0].node == node)];
            self.add(Stretch { ends: [far(a), far(b)], length: a.length + b.length });
        }
    }
}

/// Erases all that lies beyond each cut.
fn erase(graph: &Graph, cuts: &[End], skeleton: &mut Bitmap) {
    let mut erased = PerPixel::new(&graph.pixels, false);
    let mut stack = Vec::new();
    for cut in cuts {
        stack.push(cut.outside);
        while let Some(id) = stack.pop() {
            if id != cut.inside && !std::mem::replace(&mut erased[id], true) {
                let (x, y) = graph.pixels[id].place();
                skeleton.set(x, y, false);
                stack.extend(graph.pixels.linked(id).map(|(_, next)| next));
            }
        }
    }
}

/// Deletes the pixels of junctions that only led to a spur, so that none passes for a tip.
fn trim_junctions(graph: &Graph, degrees: &[usize], skeleton: &mut Bitmap) {
    let lost_a_branch = |&id: &Id| {
        let node = graph.node_of[id] as usize;
        degrees.get(node).is_some_and(|&degree| degree < graph.nodes[node].degree)
    };
    let mut suspects: Vec<Id> = graph.pixels.ids().filter(lost_a_branch).collect();
    while let Some(id) = suspects.pop() {
        let (x, y) = graph.pixels[id].place();
        let is_stub = skeleton.get(x, y) && skeleton.neighbours(x, y).count_ones() == 1;
        if is_stub || skeleton.is_removable(x, y) {
            skeleton.set(x, y, false);
            let around = directions(graph.pixels[id].ring).map(|way| graph.pixels.step(id, way));
            suspects.extend(around.filter(lost_a_branch));
        }
    }
}
