//! Keeps only the line from a tree's root to one place in it.

use super::PathEnd;
use super::component::{Component, Space, Spot, continue_line, nearest};
use super::descent::Descent;
use crate::lines::shared::network::{Network, Tube};

/// Replaces a tree with one branch, which starts at the node 0.
pub fn keep(component: &mut Component, descents: &[Descent], end: PathEnd, space: &impl Space) {
    let tubes = &component.network.tubes;
    let last = match end {
        PathEnd::Main => {
            let on_the_path = (0..tubes.len()).filter(|&tube| descents[tube].is_main);
            let tube = on_the_path.max_by_key(|&tube| descents[tube].generation);
            tube.map(|tube| Spot { tube, ball: tubes[tube].balls.len() - 1 })
        }
        PathEnd::Near(place) => {
            nearest(tubes, space.locate(place)).map(|spot| in_the_tree(spot, tubes, descents))
        }
    };
    let Some(last) = last else { return };
    let mut chain =
        Vec::from_iter(std::iter::successors(Some(last.tube), |&tube| descents[tube].parent));
    chain.reverse();
    let mut balls = Vec::new();
    for &tube in &chain {
        let count = if tube == last.tube { last.ball + 1 } else { tubes[tube].balls.len() };
        continue_line(&mut balls, tubes[tube].balls[..count].iter().copied());
    }
    let is_open = balls[0].centre != balls[balls.len() - 1].centre;
    let end_node = usize::from(is_open);
    component.origins = vec![component.origins[chain[0]]];
    component.network =
        Network { tubes: vec![Tube { nodes: [0, end_node], balls }], nodes: end_node + 1 };
}

/// A branch that closes a loop ends at a node of the tree, and the path to that node follows the
/// tree.
fn in_the_tree(spot: Spot, tubes: &[Tube], descents: &[Descent]) -> Spot {
    let Tube { nodes: [_, node], balls } = &tubes[spot.tube];
    if !descents[spot.tube].closes_a_loop() || spot.ball + 1 < balls.len() {
        return spot;
    }
    let ends_there =
        |&tube: &usize| tubes[tube].nodes[1] == *node && !descents[tube].closes_a_loop();
    match (0..tubes.len()).find(ends_there) {
        Some(tube) => Spot { tube, ball: tubes[tube].balls.len() - 1 },
        None => Spot { ball: 0, ..spot },
    }
}
