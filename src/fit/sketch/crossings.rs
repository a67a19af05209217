//! Strokes that cross at a slant thin to two forks and a bridge. They are one junction.

use super::heading::Heading;
use super::network::{Arm, Network};
use crate::fit::stroke::{Vertex, length_of};
use crate::trace::CROWD;

/// In radii of the forks' discs. That is the bridge of a crossing at some 12 degrees.
const LONGEST_BRIDGE: f64 = 10.0;

/// Roughly in radians, for each of the two strokes.
const MOST_BEND: f64 = 0.8;

pub fn merge(network: &mut Network<'_>) {
    let mut bridges: Vec<_> =
        (0..network.lines.len()).filter(|&line| is_bridge(network, line)).collect();
    bridges.sort_by_key(|&line| network.lines[line].vertices.len());
    for line in bridges {
        if is_bridge(network, line)
            && (is_within_one_disc(network, line) || is_crossed(network, line))
        {
            contract(network, line);
        }
    }
}

fn is_bridge(network: &Network<'_>, line: usize) -> bool {
    let line = &network.lines[line];
    let [a, b] = line.hubs.map(|hub| network.hubs[hub].arms.len());
    !line.vertices.is_empty()
        && line.hubs[0] != line.hubs[1]
        && a.min(b) >= 3
        && a + b <= CROWD / 2 + 2
}

/// The grid splits even a square crossing into two junctions that lie close together.
fn is_within_one_disc(network: &Network<'_>, line: usize) -> bool {
    let line = &network.lines[line];
    let [a, b] = line.hubs.map(|hub| &network.hubs[hub]);
    let length = length_of(&line.vertices);
    length + a.spread + b.spread < a.radius.max(b.radius) + 0.5
}

/// Whether two strokes run straight on over the bridge, each changing sides.
fn is_crossed(network: &Network<'_>, line: usize) -> bool {
    let [from, to] = network.lines[line].hubs.map(|hub| &network.hubs[hub]);
    if from.at.distance(to.at) > LONGEST_BRIDGE * from.radius.max(to.radius) {
        return false;
    }
    let [near, far] = [0, 1].map(|end| {
        let bridge = Arm { line, end };
        let others = network.hub_of(bridge).arms.iter().filter(|&&arm| arm != bridge);
        others.map(|&arm| Heading::of(network, arm)).collect::<Vec<_>>()
    });
    // In a tangle, some arms are always in line by chance.
    let is_long = from.at.distance(to.at) > 1.5 * (from.radius + to.radius) - 1.0;
    if is_long && near.iter().chain(&far).filter(|arm| !arm.is_sure).count() > 1 {
        return false;
    }
    let runs_on = |a: &Heading, b: &Heading| {
        a.bend_to(b) < MOST_BEND
            && a.radius.max(b.radius) < 2.0 * a.radius.min(b.radius) + 0.5
            && network.lets_pass(a.at, b.at, a.radius.min(b.radius))
    };
    let through: Vec<_> = near
        .iter()
        .flat_map(|a| far.iter().filter(|b| runs_on(a, b)).map(move |b| (a, b)))
        .collect();
    let parts = |(a, b): (&Heading, &Heading), (c, d): (&Heading, &Heading)| {
        (b.at - a.at).cross(c.at - a.at) * (b.at - a.at).cross(d.at - a.at) < 0.0
    };
    through.iter().any(|&one| through.iter().any(|&other| parts(one, other) && parts(other, one)))
}

/// Each half of the bridge becomes a doubtful start of the arms on its side.
fn contract(network: &mut Network<'_>, line: usize) {
    let ([kept, gone], count) = (network.lines[line].hubs, network.lines[line].vertices.len());
    let middle = network.lines[line].vertices[count / 2];
    let (mut arms, mut spread) = (Vec::new(), 0.0_f64);
    for (end, half) in [count / 2, count - 1 - count / 2].into_iter().enumerate() {
        let bridge = Arm { line, end };
        let lead: Vec<Vertex> = network.walk(bridge).skip(1).take(half).rev().collect();
        let hub = &mut network.hubs[[kept, gone][end]];
        spread = spread.max(hub.spread + hub.at.distance(middle.at));
        for arm in std::mem::take(&mut hub.arms).into_iter().filter(|&arm| arm != bridge) {
            network.replace_start(arm, 0, &lead);
            network.lines[arm.line].doubtful[arm.end] += half;
            network.lines[arm.line].hubs[arm.end] = kept;
            arms.push(arm);
        }
    }
    network.lines[line].vertices.clear();
    let radius = network.hubs[kept].radius.max(network.hubs[gone].radius);
    let hub = &mut network.hubs[kept];
    (hub.at, hub.radius, hub.arms, hub.spread) = (middle.at, radius, arms, spread);
}
