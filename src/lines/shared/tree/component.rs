//! One component while it is made into a tree, and the shape that it lies in.

use super::Place;
use crate::geometry::Point3;
use crate::lines::shared::network::{Ball, Network, Tube};
use crate::lines::shared::numbering::NodeNumbering;

/// Tuned: a link is hidden if the shape is this many times as wide, all along it. With less, the
/// short links of a true fork are widened. With more, a river's main path avoids its broad reaches.
const HIDDEN: f64 = 1.5;

/// What a tree must know of the image or the volume that its lines came from.
pub trait Space {
    const IS_FLAT: bool;

    /// Whether the lines were fitted. Otherwise every ball must stay on a pixel of the skeleton.
    fn is_fitted(&self) -> bool;

    /// Where a place of the input lies among the tubes.
    fn locate(&self, place: Place) -> Point3;

    /// The radius of the largest ball round a point that fits in the shape.
    fn clearance(&mut self, centre: Point3) -> f64;

    /// The tube as the tables measure it: smooth, and in a unit of about one pixel that is the same
    /// along every axis.
    fn true_shape(&self, tube: &Tube) -> Tube;
}

pub struct Component {
    /// Its nodes are numbered from 0.
    pub network: Network,
    /// For each tube, the number of the branch that it is, or that it was made from.
    pub origins: Vec<usize>,
}

/// One ball of a network.
#[derive(Clone, Copy)]
pub struct Spot {
    pub tube: usize,
    pub ball: usize,
}

impl Component {
    /// Takes the tubes of one component of a graph, of which the first has the number `first`.
    pub fn new(mut tubes: Vec<Tube>, first: usize) -> Self {
        // The nodes of a component have numbers that follow one another.
        let first_node = tubes[0].nodes[0];
        let mut nodes = 0;
        for node in tubes.iter_mut().flat_map(|tube| &mut tube.nodes) {
            *node -= first_node;
            nodes = nodes.max(*node + 1);
        }
        Self { origins: (first..first + tubes.len()).collect(), network: Network { tubes, nodes } }
    }

    /// A fit leaves a node where a line doubles back. That is no fork, and must start no generation.
    pub fn join_at_cusps(&mut self) {
        let graph = self.network.graph();
        if self.network.tubes.len() == 1
            || (0..graph.vertices()).all(|node| graph.degree(node) != 2)
        {
            return;
        }
        let mut firsts = Vec::new();
        graph.for_each_chain(|chain| firsts.push(self.origins[chain[0].edge()]));
        self.network.join_chains();
        let mut joined =
            Vec::from_iter(firsts.into_iter().zip(std::mem::take(&mut self.network.tubes)));
        joined.sort_by_key(|&(origin, _)| origin);
        (self.origins, self.network.tubes) = joined.into_iter().unzip();
        let mut numbering = NodeNumbering::new(self.network.nodes);
        for tube in &mut self.network.tubes {
            tube.nodes = numbering.add_branch(tube.nodes, 0, false);
        }
        self.network.nodes = numbering.nodes.len();
    }

    /// Where many lines meet in broad ink, a fit can give a link between them the width of a twig.
    /// It would then seem to be a neck. Such a link gets the width that the shape has there.
    pub fn widen_hidden_links(&mut self, space: &mut impl Space) {
        for tube in &mut self.network.tubes {
            let is_hidden = |ball: &Ball| space.clearance(ball.centre) > HIDDEN * ball.radius;
            if tube.balls.iter().all(is_hidden) {
                for ball in &mut tube.balls {
                    ball.radius = space.clearance(ball.centre);
                }
            }
        }
    }
}

/// The ball of some tubes that is nearest to a point. A tie goes by reading order.
pub fn nearest(tubes: &[Tube], point: Point3) -> Option<Spot> {
    let spots_of = |(tube, Tube { balls, .. }): (usize, &Tube)| {
        (0..balls.len()).map(move |ball| Spot { tube, ball })
    };
    tubes.iter().enumerate().flat_map(spots_of).min_by_key(|spot| {
        let centre = tubes[spot.tube].balls[spot.ball].centre;
        (thousandths(centre.distance(point)), centre.reading_order())
    })
}

/// A length as far as the tables show it. Lengths that differ by less are a tie.
pub fn thousandths(length: f64) -> i64 {
    (length * 1e3).round() as i64
}

/// Continues a line with another that starts where it ends.
pub fn continue_line(line: &mut Vec<Ball>, onward: impl Iterator<Item = Ball>) {
    let mut onward = onward.peekable();
    let mut shared = None;
    // Two branches can share a few pixels on their way to the middle of a junction.
    while let Some(ball) =
        onward.next_if(|next| line.last().is_some_and(|last| last.centre == next.centre))
    {
        line.pop();
        shared = Some(ball);
    }
    line.extend(shared.into_iter().chain(onward));
}
