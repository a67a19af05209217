//! How much of each branch counts for the choice of the main path.
//!
//! Without loops, all of it does. But the arm of an opened loop can lead back towards the root, and
//! a river's path must not turn up that arm at its last confluence.

use super::sizes::Size;
use super::walk::Opened;
use crate::lines::shared::adjacency::Adjacency;
use crate::lines::shared::network::Network;
use crate::lines::shared::paths::distances_from;
use crate::support::disjoint_sets::DisjointSets;

/// Tuned: the share that counts of a loop's branch which comes nearer to the root in a straight
/// line. With more, a path turns up a long arm. With less, it stops where a braided river bends back.
const SHARE_OF_A_TURN_BACK: f64 = 0.1;

/// The bulk that counts for each entry, or `None` if it only leads back.
pub fn bulks(
    network: &Network,
    graph: &Adjacency,
    opened: &Opened,
    sizes: &[Size],
) -> Vec<Option<f64>> {
    let whole = opened.entries.iter().map(|entry| sizes[entry.edge()].bulk);
    if opened.closers().is_empty() {
        return whole.map(Some).collect();
    }
    let along_the_lines =
        distances_from(graph.near(opened.entries[0]), graph, |tube| sizes[tube].length);
    let root = network.ball_at(opened.entries[0]).centre;
    let from_the_root = |node: usize| network.ball_at(graph.at(node)[0]).centre.distance(root);
    let is_further = break_records(graph, opened, |node| along_the_lines[node]);
    let is_further_out = break_records(graph, opened, from_the_root);
    let is_on_a_loop = lie_on_loops(graph, opened);
    let counted = |(index, bulk): (usize, f64)| {
        let turns_back = is_on_a_loop[index] && !is_further_out[index];
        is_further[index].then_some(if turns_back { SHARE_OF_A_TURN_BACK * bulk } else { bulk })
    };
    whole.enumerate().map(counted).collect()
}

/// Whether each entry leads to a node that is as distant as any on the way there.
fn break_records(graph: &Adjacency, opened: &Opened, distance: impl Fn(usize) -> f64) -> Vec<bool> {
    let mut records = vec![0.0; graph.vertices()];
    for &entry in opened.tree() {
        records[graph.far(entry)] = distance(graph.far(entry)).max(records[graph.near(entry)]);
    }
    opened
        .entries
        .iter()
        .map(|&entry| distance(graph.far(entry)) >= records[graph.near(entry)])
        .collect()
}

/// Climbs the tree from both ends of each closing branch, until the two ways meet.
fn lie_on_loops(graph: &Adjacency, opened: &Opened) -> Vec<bool> {
    // A node's rank is one more than the index of the entry that leads to it, and 0 for the root.
    let mut ranks = vec![0; graph.vertices()];
    for (rank, &entry) in (1..).zip(opened.tree()) {
        ranks[graph.far(entry)] = rank;
    }
    let mut is_on_a_loop =
        Vec::from_iter((0..opened.entries.len()).map(|index| index >= opened.tree().len()));
    let mut climbed = DisjointSets::new(graph.vertices());
    for &closer in opened.closers() {
        while let [a, b] =
            [graph.near(closer), graph.far(closer)].map(|end| climbed.root(ranks[end]))
            && a != b
        {
            let lower = a.max(b);
            is_on_a_loop[lower - 1] = true;
            climbed.join(lower, ranks[graph.near(opened.entries[lower - 1])]);
        }
    }
    is_on_a_loop
}
