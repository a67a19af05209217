//! Turns lines into rooted trees, in a flat image or a volume.
//!
//! Each component gets a root (`roots`), which may be a body (`bodies`, `gather`). It may then be cut
//! down to one line (`path`). Last, its main path is found, its loops are opened (`walk`), and its
//! branches are turned outwards and ordered (`descent`).

mod angles;
mod bodies;
mod choice;
mod component;
mod descent;
mod gather;
mod main_path;
mod onward;
mod path;
pub mod points;
mod roots;
mod sizes;
#[cfg(test)]
mod tests;
mod walk;

use super::network::{Tube, TubeGraph};
use super::numbering::NodeNumbering;
use crate::{Cancel, Error};
pub use choice::{PathEnd, Place, Root};
pub use component::Space;
use component::{Component, nearest};
pub use descent::Descent;
pub use roots::RootNode;

/// What to make of each component.
#[derive(Clone, Copy)]
pub struct Rooting {
    pub root: Root,
    pub path_to: Option<PathEnd>,
}

/// What is known of some lines that lead away from their roots.
#[derive(Default)]
pub struct Forest {
    /// One for each branch.
    pub descents: Vec<Descent>,
    /// One for each component.
    pub roots: Vec<RootNode>,
    /// Whether the root's place lies nearer to another component than to that of the path.
    pub is_root_apart: bool,
    /// Whether a path to a place is a dot, though its component was more.
    pub ends_at_the_root: bool,
}

impl Forest {
    pub fn is_root(&self, component: usize, node: usize) -> bool {
        self.roots[component].node == node
    }
}

pub struct Rooted {
    /// The branches are in their old order. The second half of one that was cut comes last in its
    /// component.
    pub lines: TubeGraph,
    /// For each branch, the number of the old one that it was made from.
    pub origins: Vec<usize>,
    pub forest: Forest,
}

/// Measured: the memory to root a network, or to list the points of its trees.
pub const BYTES_FOR_A_TUBE: usize = 600;
pub const BYTES_FOR_A_BALL: usize = 160;

impl Rooting {
    pub fn apply(
        self,
        lines: TubeGraph,
        space: &mut impl Space,
        cancel: &Cancel,
    ) -> Result<Rooted, Error> {
        let component_near = |place| {
            let spot = nearest(&lines.tubes, space.locate(place))?;
            Some(lines.component_of(&lines.tubes[spot.tube]))
        };
        let only = self.end_place().and_then(component_near);
        let at_the_root = only.and(self.root_place()).and_then(component_near);
        let mut rooted = Rooted {
            lines: TubeGraph { tubes: Vec::new(), nodes: Vec::new() },
            origins: Vec::new(),
            forest: Forest {
                is_root_apart: at_the_root.is_some() && at_the_root != only,
                ..Forest::default()
            },
        };
        let counts = Vec::from_iter(lines.components().map(<[Tube]>::len));
        let mut tubes = lines.tubes.into_iter();
        let mut first = 0;
        for (number, count) in counts.into_iter().enumerate() {
            cancel.check()?;
            let mut component = Component::new(tubes.by_ref().take(count).collect(), first);
            first += count;
            if only.is_some_and(|only| only != number) {
                continue;
            }
            component.join_at_cusps();
            component.widen_hidden_links(space);
            cancel.check()?;
            let mut root = roots::choose(&mut component, self.root, space);
            cancel.check()?;
            if let Some(end) = self.path_to {
                let was_a_dot = component.network.tubes[0].is_dot();
                path::keep(&mut component, root.node, end, space);
                rooted.forest.ends_at_the_root |= !was_a_dot && component.network.tubes[0].is_dot();
                root.node = 0;
            }
            let descents = descent::grow(&mut component.network, root.node, space);
            rooted.add(component, root, descents);
        }
        Ok(rooted)
    }

    pub fn root_place(self) -> Option<Place> {
        if let Root::Near(place) = self.root { Some(place) } else { None }
    }

    pub fn end_place(self) -> Option<Place> {
        if let Some(PathEnd::Near(place)) = self.path_to { Some(place) } else { None }
    }

    /// Checks that the root and the end can be found in an input with these two or three sides.
    pub fn ensure_suits(self, sides: &[usize]) -> Result<(), Error> {
        if sides.len() == 2 && matches!(self.root, Root::Front | Root::Back) {
            return Err(Error::NoSuchSide);
        }
        let mut places = self.root_place().into_iter().chain(self.end_place());
        places.try_for_each(|place| place.ensure_within(sides))
    }
}

impl Rooted {
    /// Numbers the nodes and branches of the next component, and adds them.
    fn add(&mut self, component: Component, mut root: RootNode, descents: Vec<Descent>) {
        let Component { network, mut origins } = component;
        let TubeGraph { tubes, nodes } = &mut self.lines;
        let descents = descents.into_iter().map(|descent| descent.in_table(1.0, tubes.len()));
        self.forest.descents.extend(descents);
        let mut numbering = NodeNumbering::new(network.nodes);
        for mut tube in network.tubes {
            let own = numbering.add_branch(tube.nodes, self.forest.roots.len(), tube.is_dot());
            tube.nodes = own.map(|node| nodes.len() + node);
            tubes.push(tube);
        }
        let position = numbering.nodes.iter().position(|node| node.old_number == root.node);
        root.node = nodes.len() + position.unwrap_or(0);
        nodes.append(&mut numbering.nodes);
        self.forest.roots.push(root);
        self.origins.append(&mut origins);
    }
}
