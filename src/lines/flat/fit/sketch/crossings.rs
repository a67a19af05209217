//! Strokes that cross at a slant thin to two forks and a bridge. They are one junction.

use super::draft::{Arm, Draft, Node};
use super::heading::Heading;
use crate::lines::flat::fit::stroke::{Span, Vertex, length_of};
use crate::lines::flat::trace::HUB_DEGREE;
use crate::support::disjoint_sets::DisjointSets;

/// Derived, in radii of the forks' discs: the bridge of a crossing at about 12 degrees.
const LONGEST_BRIDGE: f64 = 10.0;

/// Tuned: the turn that each of the two strokes may make over the bridge. With less, curved strokes
/// are not seen to cross. With more, the two forks of an H become a crossing.
const MOST_BEND: f64 = 0.8;

/// Tuned: the same where three or more strokes cross. With so many arms, more would pair some by chance.
const MOST_BEND_IN_A_STAR: f64 = 0.6;

/// Derived. Two junctions are one if they lie within the larger of their discs.
const ONE_DISC: Span = Span { radii: 1.0, pixels: 0.5 };

/// Tuned, by the sum of the forks' radii. A longer bridge needs arms with reliable headings. With
/// more, tangles collapse. With less, crossings near other junctions are missed.
const LONG_BRIDGE: Span = Span { radii: 1.5, pixels: -1.0 };

/// Tuned: how broad a stroke may be on one side of a crossing, by its radius on the other. With
/// less, swelling strokes are cut. With more, a thin stroke runs on into a thick one.
const WIDEST_CONTINUATION: Span = Span { radii: 2.0, pixels: 0.5 };

/// Contracts each bridge that stands for a crossing, the shortest first.
pub fn merge(draft: &mut Draft<'_>) {
    let mut bridges: Vec<_> =
        (0..draft.lines.len()).filter(|&line| is_bridge(draft, line)).collect();
    bridges.sort_by_key(|&line| draft.lines[line].vertices.len());
    for cluster in clusters(draft, &bridges) {
        if is_a_star(draft, &cluster) {
            for line in cluster {
                if draft.lines[line].nodes[0] != draft.lines[line].nodes[1] {
                    contract(draft, line);
                }
            }
        }
    }
    for line in bridges {
        if is_bridge(draft, line) && (is_within_one_disc(draft, line) || is_crossed(draft, line)) {
            contract(draft, line);
        }
    }
}

/// Groups of two or more bridges, which link junctions whose discs overlap.
fn clusters(draft: &Draft<'_>, bridges: &[usize]) -> Vec<Vec<usize>> {
    let is_short = |&line: &usize| {
        let [a, b] = draft.lines[line].nodes.map(|node| draft.nodes[node].radius);
        length_of(&draft.lines[line].vertices) < a + b
    };
    let mut short: Vec<_> = bridges.iter().copied().filter(is_short).collect();
    if short.len() < 2 {
        return Vec::new();
    }
    let mut sets = DisjointSets::new(draft.nodes.len());
    for &line in &short {
        sets.join(draft.lines[line].nodes[0], draft.lines[line].nodes[1]);
    }
    let mut root_of = |line: usize| sets.root(draft.lines[line].nodes[0]);
    short.sort_by_key(|&line| root_of(line));
    let groups = short.chunk_by(|&a, &b| root_of(a) == root_of(b));
    groups
        .filter(|group| (2..HUB_DEGREE / 2).contains(&group.len()))
        .map(<[usize]>::to_vec)
        .collect()
}

/// Whether three or more strokes cross in a cluster: each of its arms runs straight on into another.
fn is_a_star(draft: &Draft<'_>, cluster: &[usize]) -> bool {
    let mut nodes: Vec<_> = cluster.iter().flat_map(|&line| draft.lines[line].nodes).collect();
    nodes.sort_unstable();
    nodes.dedup();
    let arms = nodes.iter().flat_map(|&node| &draft.nodes[node].arms);
    let headings: Vec<_> = arms
        .filter(|arm| !cluster.contains(&arm.line))
        .map(|&arm| Heading::of(draft, arm))
        .collect();
    let runs_on = |a: &Heading| {
        a.is_reliable
            && headings.iter().any(|b| {
                a.bend_to(b) < MOST_BEND_IN_A_STAR && draft.pen_fits_along(a.at, b.at, a.radius)
            })
    };
    (6..=HUB_DEGREE).contains(&headings.len()) && headings.iter().all(runs_on)
}

fn is_bridge(draft: &Draft<'_>, line: usize) -> bool {
    let line = &draft.lines[line];
    let [a, b] = line.nodes.map(|node| draft.nodes[node].arms.len());
    !line.vertices.is_empty()
        && line.nodes[0] != line.nodes[1]
        && line.nodes.iter().all(|&node| !draft.nodes[node].is_pinned)
        && a.min(b) >= 3
        && a + b <= HUB_DEGREE / 2 + 2
}

/// The grid splits even a square crossing into two junctions that lie close together.
fn is_within_one_disc(draft: &Draft<'_>, line: usize) -> bool {
    let line = &draft.lines[line];
    let [a, b] = line.nodes.map(|node| &draft.nodes[node]);
    let length = length_of(&line.vertices);
    length + a.spread + b.spread < ONE_DISC.at(a.radius.max(b.radius))
}

/// Whether two strokes run straight on over the bridge, each changing sides.
fn is_crossed(draft: &Draft<'_>, line: usize) -> bool {
    let [from, to] = draft.lines[line].nodes.map(|node| &draft.nodes[node]);
    if from.at.distance(to.at) > LONGEST_BRIDGE * from.radius.max(to.radius) {
        return false;
    }
    let [near, far] = [0, 1].map(|end| {
        let bridge = Arm { line, end };
        let others = draft.node_of(bridge).arms.iter().filter(|&&arm| arm != bridge);
        others.map(|&arm| Heading::of(draft, arm)).collect::<Vec<_>>()
    });
    // In a tangle, some arms are always in line by chance.
    let is_long = from.at.distance(to.at) > LONG_BRIDGE.at(from.radius + to.radius);
    if is_long && near.iter().chain(&far).filter(|arm| !arm.is_reliable).count() > 1 {
        return false;
    }
    let runs_on = |a: &Heading, b: &Heading| {
        a.bend_to(b) < MOST_BEND
            && a.radius.max(b.radius) < WIDEST_CONTINUATION.at(a.radius.min(b.radius))
            && draft.pen_fits_along(a.at, b.at, a.radius.min(b.radius))
    };
    let through: Vec<_> = near
        .iter()
        .flat_map(|a| far.iter().filter(|b| runs_on(a, b)).map(move |b| (a, b)))
        .collect();
    let separates = |(a, b): (&Heading, &Heading), (c, d): (&Heading, &Heading)| {
        (b.at - a.at).cross(c.at - a.at) * (b.at - a.at).cross(d.at - a.at) < 0.0
    };
    through
        .iter()
        .any(|&one| through.iter().any(|&other| separates(one, other) && separates(other, one)))
}

/// Merges a bridge's two nodes. Each half of the bridge becomes the start of the arms on its side.
fn contract(draft: &mut Draft<'_>, line: usize) {
    let [kept, gone] = draft.lines[line].nodes;
    let count = draft.lines[line].vertices.len();
    let middle = draft.lines[line].vertices[count / 2];
    let mut arms = Vec::new();
    let mut spread = 0.0_f64;
    for (end, half) in [count / 2, count - 1 - count / 2].into_iter().enumerate() {
        let bridge = Arm { line, end };
        let lead: Vec<Vertex> = draft.walk(bridge).skip(1).take(half).rev().collect();
        let node = &mut draft.nodes[[kept, gone][end]];
        spread = spread.max(node.spread + node.at.distance(middle.at));
        for arm in std::mem::take(&mut node.arms).into_iter().filter(|&arm| arm != bridge) {
            draft.replace_start(arm, 0, &lead);
            draft.lines[arm.line].distorted[arm.end] += half;
            draft.lines[arm.line].nodes[arm.end] = kept;
            arms.push(arm);
        }
    }
    draft.lines[line].vertices.clear();
    let radius = draft.nodes[kept].radius.max(draft.nodes[gone].radius);
    let node = &mut draft.nodes[kept];
    *node =
        Node { at: middle.at, radius, arms, spread, is_corner: node.is_corner, is_pinned: false };
}
