//! A bounding volume hierarchy, which finds the boxes near a point without looking at them all.

use super::Point;

/// An axis-aligned box, which includes its edges.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    /// The empty box. It holds no point, and adds nothing to a union.
    pub const NOTHING: Self = Self {
        low: Point::new(f64::INFINITY, f64::INFINITY),
        high: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    #[inline]
    pub fn around(centre: Point, reach: f64) -> Self {
        let reach = Point::new(reach, reach);
        Self { low: centre - reach, high: centre + reach }
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            low: Point::new(self.low.x.min(other.low.x), self.low.y.min(other.low.y)),
            high: Point::new(self.high.x.max(other.high.x), self.high.y.max(other.high.y)),
        }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.low.x <= other.high.x)
            & (other.low.x <= self.high.x)
            & (self.low.y <= other.high.y)
            & (other.low.y <= self.high.y)
    }

    pub fn squared_distance(&self, point: Point) -> f64 {
        let across = (self.low.x - point.x).max(point.x - self.high.x).max(0.0);
        let down = (self.low.y - point.y).max(point.y - self.high.y).max(0.0);
        across * across + down * down
    }
}

/// A binary tree of boxes. Node 1 is the root, and the children of node `n` are `2n` and `2n + 1`.
pub struct BoxTree {
    nodes: Vec<Bounds>,
    /// For each leaf, the number of its box.
    numbers: Vec<usize>,
    /// For each box, its leaf.
    leaves: Vec<usize>,
}

struct Nearest {
    squared_distance: f64,
    number: Option<usize>,
}

impl BoxTree {
    pub fn of(boxes: &[Bounds]) -> Self {
        let size = boxes.len().next_power_of_two();
        let mut numbers: Vec<_> = (0..boxes.len()).collect();
        sort_into_halves(&mut numbers, size, boxes);
        let mut nodes = vec![Bounds::NOTHING; 2 * size];
        let mut leaves = vec![0; boxes.len()];
        for (leaf, &number) in numbers.iter().enumerate() {
            nodes[size + leaf] = boxes[number];
            leaves[number] = size + leaf;
        }
        for node in (1..size).rev() {
            nodes[node] = nodes[2 * node].union(nodes[2 * node + 1]);
        }
        Self { nodes, numbers, leaves }
    }

    /// Calls `visit` with the number of each box that meets `area`.
    pub fn for_each_meeting(&self, area: &Bounds, mut visit: impl FnMut(usize)) {
        let first_leaf = self.nodes.len() / 2;
        let mut node = 1_usize;
        loop {
            if self.nodes[node].meets(area) {
                if node < first_leaf {
                    node *= 2;
                    continue;
                }
                visit(self.numbers[node - first_leaf]);
            }
            // Climb while the node is a second child, and then go on to its sibling.
            node >>= node.trailing_ones();
            if node == 0 {
                return;
            }
            node += 1;
        }
    }

    /// The number of the box that is nearest to `point`, unless no box is left.
    pub fn nearest(&self, point: Point) -> Option<usize> {
        let mut best = Nearest { squared_distance: f64::INFINITY, number: None };
        self.search(1, self.nodes[1].squared_distance(point), point, &mut best);
        best.number
    }

    pub fn remove(&mut self, number: usize) {
        let mut node = self.leaves[number];
        self.nodes[node] = Bounds::NOTHING;
        while node > 1 {
            node /= 2;
            self.nodes[node] = self.nodes[2 * node].union(self.nodes[2 * node + 1]);
        }
    }

    fn search(&self, node: usize, squared_distance: f64, point: Point, best: &mut Nearest) {
        if squared_distance >= best.squared_distance {
            return;
        }
        if let Some(leaf) = node.checked_sub(self.nodes.len() / 2) {
            *best = Nearest { squared_distance, number: Some(self.numbers[leaf]) };
            return;
        }
        let distances = [0, 1].map(|child| self.nodes[2 * node + child].squared_distance(point));
        let nearer = usize::from(distances[1] < distances[0]);
        for child in [nearer, 1 - nearer] {
            self.search(2 * node + child, distances[child], point, best);
        }
    }
}

/// Orders the boxes for a subtree with room for `size` of them, by splitting them along the longer
/// side again and again.
fn sort_into_halves(numbers: &mut [usize], size: usize, boxes: &[Bounds]) {
    if numbers.len() <= 1 {
        return;
    }
    let half = (size / 2).min(numbers.len());
    if half < numbers.len() {
        let all = numbers.iter().fold(Bounds::NOTHING, |all, &number| all.union(boxes[number]));
        let is_wide = all.high.x - all.low.x > all.high.y - all.low.y;
        let middle = |number: usize| {
            let sum = boxes[number].low + boxes[number].high;
            if is_wide { sum.x } else { sum.y }
        };
        // Ties are broken by number, so the result does not depend on how the standard library
        // selects.
        numbers
            .select_nth_unstable_by(half, |&a, &b| middle(a).total_cmp(&middle(b)).then(a.cmp(&b)));
    }
    let (first, second) = numbers.split_at_mut(half);
    sort_into_halves(first, size / 2, boxes);
    sort_into_halves(second, size / 2, boxes);
}
