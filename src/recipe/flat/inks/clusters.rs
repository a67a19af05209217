//! Weighted k-means that adds one centre at a time (Likas, Vlassis and Verbeek, 2003). It needs no
//! random numbers, and it can stop when another centre would only split a cluster in two.

type Feature = [f64; 4];

/// A feature and its weight.
type Weighted = (Feature, f64);

/// Centres lie at least this far apart. Tuned: less splits one pen into several, and more joins blue
/// to black.
const LEAST_DISTANCE: f64 = 0.12;

/// A cluster has at least this share of the weight. Tuned: less gives a layer to a few specks, and
/// more loses a short remark in another colour.
const LEAST_SHARE: f64 = 0.002;

/// How many points are tried as the next centre, and how often the centres then move. With more of
/// either, large drawings take longer and get the same inks.
const CANDIDATES: usize = 256;
const ROUNDS: usize = 16;

/// Returns the cluster of each point. There are at most `most`, and the heaviest comes first.
pub fn sort(points: &[Weighted], most: usize) -> Vec<usize> {
    let total: f64 = points.iter().map(|(_, weight)| weight).sum();
    let mut centres = vec![mean(points.iter().copied())];
    while centres.len() < most
        && let Some(next) = best_new_centre(points, &centres)
    {
        let more = settled(points, [&centres[..], &[next]].concat());
        let is_apart = |index: usize| {
            more[..index].iter().all(|&other| {
                squared_distance(more[index], other) >= LEAST_DISTANCE * LEAST_DISTANCE
            })
        };
        let are_heavy = weights(points, &more).iter().all(|&weight| weight >= LEAST_SHARE * total);
        if !are_heavy || !(0..more.len()).all(is_apart) {
            break;
        }
        centres = more;
    }
    let mut by_weight = Vec::from_iter(weights(points, &centres).into_iter().zip(centres));
    by_weight.sort_by(|a, b| b.0.total_cmp(&a.0));
    let centres = Vec::from_iter(by_weight.into_iter().map(|(_, centre)| centre));
    points.iter().map(|&(feature, _)| nearest(&centres, feature).0).collect()
}

/// The point, far enough from all centres, that would lower the sum of squared distances most.
fn best_new_centre(points: &[Weighted], centres: &[Feature]) -> Option<Feature> {
    let costs = Vec::from_iter(points.iter().map(|&(feature, _)| nearest(centres, feature).1));
    let is_far = |index: &usize| costs[*index] >= LEAST_DISTANCE * LEAST_DISTANCE;
    let far = Vec::from_iter((0..points.len()).filter(is_far).map(|index| points[index].0));
    let gain = |centre: Feature| -> f64 {
        let saved = |(&(feature, weight), cost): (&Weighted, &f64)| {
            weight * (cost - squared_distance(feature, centre)).max(0.0)
        };
        points.iter().zip(&costs).map(saved).sum()
    };
    let candidates = far.iter().step_by(far.len() / CANDIDATES + 1);
    let best = candidates.map(|&centre| (gain(centre), centre)).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map(|(_, centre)| centre)
}

/// Lloyd's iteration: moves each centre to the mean of its points.
fn settled(points: &[Weighted], mut centres: Vec<Feature>) -> Vec<Feature> {
    for _ in 0..ROUNDS {
        let mut members = vec![Vec::new(); centres.len()];
        for &point in points {
            members[nearest(&centres, point.0).0].push(point);
        }
        centres = members.into_iter().map(|own| mean(own.into_iter())).collect();
    }
    centres
}

fn weights(points: &[Weighted], centres: &[Feature]) -> Vec<f64> {
    let mut weights = vec![0.0; centres.len()];
    for &(feature, weight) in points {
        weights[nearest(centres, feature).0] += weight;
    }
    weights
}

/// The index of the nearest centre, and the squared distance to it.
fn nearest(centres: &[Feature], feature: Feature) -> (usize, f64) {
    let distances = centres.iter().map(|&centre| squared_distance(centre, feature));
    distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

fn squared_distance(a: Feature, b: Feature) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// The weighted mean, or zeros if there are no points.
pub fn mean<const N: usize>(points: impl Iterator<Item = ([f64; N], f64)>) -> [f64; N] {
    let mut sums = [0.0; N];
    let mut total = f64::MIN_POSITIVE;
    for (values, weight) in points {
        total += weight;
        for (sum, value) in sums.iter_mut().zip(values) {
            *sum += weight * value;
        }
    }
    sums.map(|sum| sum / total)
}
