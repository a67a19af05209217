//! Where a volume's voxels lie in space, as NIfTI, NRRD and MetaImage files say it.

pub mod nifti;

use crate::messages::Notes;

pub const MILLIMETRE: f64 = 1e-3;

/// A place or a step in space.
pub type Vector = [f64; 3];

/// What the axes of a space stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum Frame {
    /// The file gives only the voxel's size.
    Unplaced,
    /// The file gives directions, but does not name their axes.
    Unnamed,
    /// The axes point to the patient's left, back and head.
    Lps,
    /// They point to the right, the front and the head.
    Ras,
    /// They point to the left, the front and the head.
    Las,
}

#[derive(Clone)]
pub struct Space {
    /// The step from a voxel to the next along x, y and z.
    pub steps: [Vector; 3],
    /// The centre of the first voxel.
    pub origin: Vector,
    pub frame: Frame,
    /// The length of the space's unit in metres, if the file names one.
    pub unit: Option<f64>,
    /// Whether the file says how far apart its slices are.
    pub has_depth: bool,
    /// The header of a NIfTI file. Readers disagree on which of its two transforms holds, so a
    /// NIfTI output repeats both.
    pub nifti: Option<nifti::Placement>,
    /// Whether the space comes from a NIfTI file, even if it has been changed since.
    pub is_from_nifti: bool,
    /// Whether that file's qform puts the voxels elsewhere than its sform, which this space follows.
    pub has_a_second_place: bool,
}

impl Space {
    /// Returns `None` unless each step has a length.
    pub fn new(steps: [Vector; 3], origin: Vector, frame: Frame) -> Option<Self> {
        let is_usable = steps.iter().all(|&step| (1e-30..1e30).contains(&length(step)))
            && origin.iter().all(|at| at.is_finite());
        is_usable.then_some(Self {
            steps,
            origin,
            frame,
            unit: None,
            has_depth: true,
            nifti: None,
            is_from_nifti: false,
            has_a_second_place: false,
        })
    }

    /// Makes a space from the sides of a voxel alone. A missing depth is taken to be the width.
    pub fn unplaced([across, down]: [f64; 2], deep: Option<f64>) -> Option<Self> {
        let steps = [[across, 0.0, 0.0], [0.0, down, 0.0], [0.0, 0.0, deep.unwrap_or(across)]];
        Some(Self { has_depth: deep.is_some(), ..Self::new(steps, [0.0; 3], Frame::Unplaced)? })
    }

    /// Makes the space of a flat image. Its third step is at right angles to the image.
    pub fn of_a_plane([x, y]: [Vector; 2], origin: Vector, frame: Frame) -> Option<Self> {
        let normal = cross(x, y);
        let z = normal.map(|part| part / length(normal));
        Some(Self { has_depth: false, ..Self::new([x, y, z], origin, frame)? })
    }

    /// The length of the space's unit in metres. Medical programs take it for a millimetre unless
    /// they are told otherwise.
    pub fn metres(&self) -> f64 {
        self.unit.unwrap_or(MILLIMETRE)
    }

    /// The lengths of a voxel's sides, in the space's unit.
    pub fn sides(&self) -> Vector {
        self.steps.map(length)
    }

    /// The point in space for a place that is given in voxels.
    pub fn place(&self, at: Vector) -> Vector {
        [0, 1, 2]
            .map(|i| (0..3).fold(self.origin[i], |sum, axis| sum + at[axis] * self.steps[axis][i]))
    }

    /// Whether another space puts a corner of a volume of this size over half a voxel away.
    pub fn differs_from(&self, other: &Self, size: Vector) -> bool {
        let shortest = self.sides().into_iter().fold(f64::INFINITY, f64::min);
        (0..8).any(|corner| {
            let at =
                [0, 1, 2].map(|axis| if corner >> axis & 1 == 1 { size[axis] - 1.0 } else { 0.0 });
            let [ours, theirs] = [self, other].map(|space| space.place(at));
            length([0, 1, 2].map(|i| ours[i] - theirs[i])) > shortest / 2.0
        })
    }

    /// This is for outputs that follow only one of a NIfTI's two transforms.
    pub fn warn_of_a_second_place(&self, notes: &mut Notes) {
        if self.has_a_second_place {
            notes.warn(
                "its sform and qform differ; took the sform, as nibabel does, but ITK and 3D Slicer may \
                 take the qform, and then show the mask elsewhere",
            );
        }
    }

    /// Whether the axes are not at right angles, as from a scanner with a tilted gantry.
    pub fn is_sheared(&self) -> bool {
        /// The cosine of an angle that is half a degree from a right angle.
        const MOST_COSINE: f64 = 0.009;
        let [x, y, z] = self.directions();
        [(x, y), (x, z), (y, z)].into_iter().any(|(a, b)| dot(a, b).abs() > MOST_COSINE)
    }

    /// The steps, each with a length of 1.
    pub fn directions(&self) -> [Vector; 3] {
        self.steps.map(|step| step.map(|part| part / length(step)))
    }

    /// The same space in other axes. Axes without a name count as LPS, as in ITK.
    pub fn in_frame(&self, frame: Frame) -> Self {
        let to_lps = |frame| match frame {
            Frame::Ras => [-1.0, -1.0, 1.0],
            Frame::Las => [1.0, -1.0, 1.0],
            _ => [1.0; 3],
        };
        let signs = [0, 1, 2].map(|axis| to_lps(self.frame)[axis] * to_lps(frame)[axis]);
        Self { frame, ..self.times(signs) }
    }

    /// The same space in a unit of this many metres.
    pub fn in_unit(&self, metres: f64) -> Self {
        Self { unit: Some(metres), ..self.times([tidy(self.metres() / metres); 3]) }
    }

    /// The same space in the numbers that ITK has for the input. It converts the unit of a NIfTI to
    /// millimetres, but ignores that of other files.
    pub fn as_in_itk(&self) -> Self {
        if self.is_from_nifti && self.unit.is_some() {
            self.in_unit(MILLIMETRE)
        } else {
            self.clone()
        }
    }

    /// The same origin and directions, with voxels whose sides have these lengths in metres.
    pub fn resized(&self, sides: Vector) -> Self {
        let directions = self.directions();
        let step =
            |axis: usize| directions[axis].map(|part| part * tidy(sides[axis] / self.metres()));
        Self { steps: [0, 1, 2].map(step), unit: Some(self.metres()), nifti: None, ..*self }
    }

    /// Whether the first two coordinates are enough to place a slice.
    pub fn is_level(&self) -> bool {
        /// A direction that was stored in 32 bits may be off by nearly this much.
        const ROUNDING: f64 = 1e-6;
        self.directions()[..2].iter().all(|direction| direction[2].abs() < ROUNDING)
    }

    /// A space that has only the sides of this one's pixels.
    pub fn without_its_place(&self) -> Self {
        let [across, down, _] = self.sides();
        let steps = [[across, 0.0, 0.0], [0.0, down, 0.0], [0.0, 0.0, across]];
        Self { steps, origin: [0.0; 3], frame: Frame::Unplaced, ..*self }
    }

    /// The space of a volume that starts at slice `z`.
    pub fn starting_at(&self, z: usize) -> Self {
        Self { origin: self.place([0.0, 0.0, z as f64]), nifti: None, ..*self }
    }

    fn times(&self, factors: Vector) -> Self {
        // Adding 0 turns -0 into 0, which reads better in a header.
        let scaled = |vector: Vector| [0, 1, 2].map(|i| vector[i] * factors[i] + 0.0);
        Self { steps: self.steps.map(scaled), origin: scaled(self.origin), nifti: None, ..*self }
    }
}

/// Rounds away the error of a change of unit, so that 0.25 is not written as 0.25000000000000006.
pub fn tidy(number: f64) -> f64 {
    format!("{number:.12e}").parse().unwrap_or(number)
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn length(vector: Vector) -> f64 {
    dot(vector, vector).sqrt()
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
