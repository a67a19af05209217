//! Lengths and simplification of a path through neighbouring pixels.

pub type Point = [f64; 2];

/// `length` averages each point with this many on either side. Fewer leave the grid's zigzag in,
/// and more cut the corners of tight curves.
const SMOOTHING: usize = 2;

/// A longer stretch of a path is split within its middle half, or a spiral would be rescanned for
/// each of its turns.
const LONG_STRETCH: usize = 1 << 12;

/// Not `hypot`, whose last digit differs between systems.
pub fn distance(a: Point, b: Point) -> f64 {
    let (dx, dy) = (a[0] - b[0], a[1] - b[1]);
    (dx * dx + dy * dy).sqrt()
}

pub fn is_closed(path: &[Point]) -> bool {
    path.len() > 2 && path.first() == path.last()
}

/// The sum of the steps, which overstates a slanted line by up to 8%.
pub fn step_length(path: &[Point]) -> f64 {
    path.windows(2).fold(0.0, |sum, pair| sum + distance(pair[0], pair[1]))
}

/// The length of the smooth line that the pixels stand for. Its ends stay where they are.
pub fn length(path: &[Point]) -> f64 {
    let line = without_stair_corners(path);
    let last = line.len() - 1;
    let cyclic = is_closed(&line) && last > 8 * SMOOTHING;
    let smoothed = |i: usize| {
        let reach = if cyclic { SMOOTHING } else { SMOOTHING.min(i).min(last - i) };
        let wrapped = |j: usize| if cyclic { (j + last - reach) % last } else { j - reach };
        let near = (i..=i + 2 * reach).map(|j| line[wrapped(j)]);
        let sum = near.fold([0.0; 2], |sum, point| [sum[0] + point[0], sum[1] + point[1]]);
        sum.map(|total| total / (2 * reach + 1) as f64)
    };
    let mut previous = smoothed(0);
    (1..=last)
        .map(smoothed)
        .fold(0.0, |sum, point| sum + distance(std::mem::replace(&mut previous, point), point))
}

fn without_stair_corners(path: &[Point]) -> Vec<Point> {
    let mut line: Vec<Point> = Vec::with_capacity(path.len());
    for (i, &point) in path.iter().enumerate() {
        let diagonal =
            |a: &Point, b: &Point| (a[0] - b[0]).abs() == 1.0 && (a[1] - b[1]).abs() == 1.0;
        if !line.last().zip(path.get(i + 1)).is_some_and(|(before, after)| diagonal(before, after))
        {
            line.push(point);
        }
    }
    line
}

/// Keeps the ends, and enough points that none strays further than `tolerance` (Douglas and
/// Peucker, 1973). A loop keeps at least a triangle.
pub fn simplified(path: &[Point], tolerance: f64) -> Vec<Point> {
    if tolerance == 0.0 {
        return path.to_vec();
    }
    let mut kept = vec![path[0]];
    // The first and last point of a stretch, and how many more times it must be split regardless.
    let mut stretches = vec![(0, path.len() - 1, if is_closed(path) { 2_u8 } else { 0 })];
    while let Some((first, last, forced)) = stretches.pop() {
        // Among equals the most central is taken, or a regular zigzag would take quadratic time.
        let centrality = |i: usize| (i - first).min(last - i);
        let farthest = |margin: usize| {
            let inner = first + margin + 1..last - margin;
            let offsets = inner.map(|i| (offset(path[i], path[first], path[last]), i));
            offsets.max_by(|a, b| a.0.total_cmp(&b.0).then(centrality(a.1).cmp(&centrality(b.1))))
        };
        match farthest(0) {
            Some((offset, mut i)) if offset > tolerance || (forced > 0 && offset > 0.0) => {
                let quarter = (last - first) / 4;
                if last - first > LONG_STRETCH && centrality(i) < quarter {
                    i = farthest(quarter).map_or(i, |(_, central)| central);
                }
                let forced = forced.saturating_sub(1);
                stretches.extend([(i, last, forced), (first, i, forced)]);
            }
            _ if first < last => kept.push(path[last]),
            _ => {}
        }
    }
    kept
}

/// The distance from a point to the segment between `a` and `b`.
pub fn offset(point: Point, a: Point, b: Point) -> f64 {
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    let (px, py) = (point[0] - a[0], point[1] - a[1]);
    let (along, span) = (px * dx + py * dy, dx * dx + dy * dy);
    if along <= 0.0 {
        distance(point, a)
    } else if along >= span {
        distance(point, b)
    } else {
        (px * dy - py * dx).abs() / span.sqrt()
    }
}
