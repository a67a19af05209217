//! The result of a recipe.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::Scale;
use super::inks::Inks;
use super::part::Part;
use super::stages::Hints;
use crate::recipe::counts::Counts;
use crate::recipe::{Note, Recipe};
use crate::support::debug_with;
use crate::support::memory;
use crate::support::once::{once, once_if_owned};
use crate::{Algorithm, Bitmap, Error, Graph, Measures, PixelShape, Ruler};

/// Measured: the working memory of any table, and of any drawing.
const BYTES_TO_MEASURE_A_BRANCH: usize = 200;
const BYTES_TO_MEASURE_A_POINT: usize = 128;
const BYTES_TO_DRAW_A_BRANCH: usize = 200;

/// The result of running a [`Recipe`] on an image.
///
/// Its graph and its measures are computed when they are first asked for. So any method that
/// returns a `Result` can fail with [`Error::TooLarge`] if there is not enough memory.
pub struct Thinned {
    pub(crate) recipe: Recipe,
    pub(crate) size: (usize, usize),
    pub(crate) has_labels: bool,
    pub(crate) scale: Scale,
    pub(crate) parts: Vec<Part>,
    pub(crate) inks: Option<Inks>,
    /// The outermost pixels of the region, if there is one.
    pub(super) rim: Option<Arc<Bitmap>>,
    /// The counts of the labels before this one, if it was split off from them.
    before: Counts,
    pub(super) notes: Vec<Note>,
    /// All parts' skeletons in one bitmap. It is not used if one part covers the image.
    skeleton: OnceLock<Bitmap>,
    /// The measures of each branch of each part.
    measures: OnceLock<Vec<Vec<Measures>>>,
}

debug_with!(Thinned { size, notes, recipe });

/// A part with its graph, and the counts of all the parts before it.
#[derive(Clone, Copy)]
pub(crate) struct Traced<'a> {
    pub part: &'a Part,
    pub graph: &'a Graph,
    pub before: Counts,
}

impl Thinned {
    pub(crate) fn new(
        recipe: Recipe,
        size: (usize, usize),
        has_labels: bool,
        scale: Scale,
        parts: Vec<Part>,
        notes: Vec<Note>,
    ) -> Self {
        Self {
            recipe,
            size,
            has_labels,
            scale,
            parts,
            inks: None,
            rim: None,
            before: Counts::default(),
            notes,
            skeleton: OnceLock::new(),
            measures: OnceLock::new(),
        }
    }

    /// The recipe that made this result.
    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// The image's width and height.
    pub fn size(&self) -> (usize, usize) {
        self.size
    }

    /// The warnings that the user should see about this result.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The parts of the result. A mask has exactly one. For labels, the parts are in rising order
    /// of their labels.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The number of iterations of the algorithm that deleted something. With several parts, it is
    /// the largest such number.
    pub fn iterations(&self) -> usize {
        self.parts.iter().map(|part| part.iterations).max().unwrap_or(0)
    }

    /// The lines of all parts as pixels, in one bitmap of the image's size.
    pub fn skeleton(&self) -> Result<&Bitmap, Error> {
        once_if_owned(&self.skeleton, || self.assembled(Part::skeleton))
    }

    /// Calls `visit(label, y, columns)` for each run of the skeleton's pixels, label by label and
    /// in the image's coordinates. A mask's label is 1.
    pub fn for_each_run(
        &self,
        mut visit: impl FnMut(i64, usize, Range<usize>),
    ) -> Result<(), Error> {
        for part in &self.parts {
            let (left, top) = part.offset();
            let skeleton = part.skeleton()?;
            for y in 0..skeleton.height() {
                for run in skeleton.runs(y) {
                    let columns =
                        run.start.wrapping_add_signed(left)..run.end.wrapping_add_signed(left);
                    visit(part.label().unwrap_or(1), y.wrapping_add_signed(top), columns);
                }
            }
        }
        Ok(())
    }

    /// The shape that was thinned: all objects after cleaning, in one bitmap of the image's size.
    ///
    /// # Errors
    /// [`Error::ShapeNotKept`] if the recipe discarded the shape.
    pub fn shape(&self) -> Result<Cow<'_, Bitmap>, Error> {
        self.assembled(Part::shape)
    }

    /// The pixels of the bridges that [`Recipe::clean`] and [`Recipe::close_gaps`] added to the
    /// shape, or `None` if neither stage ran.
    pub fn bridges(&self) -> Result<Option<Bitmap>, Error> {
        let mut all = None;
        for part in &self.parts {
            let Some(own) = &part.bridges else { continue };
            let all = match &mut all {
                Some(all) => all,
                None => all.insert(Bitmap::new(self.size.0, self.size.1)?),
            };
            let (x, y) = part.frame.corner;
            all.paste(&*own.get()?, x as isize, y as isize);
        }
        Ok(all)
    }

    /// Takes the cleaned shapes through the remaining stages again, with another algorithm. A fit
    /// then works without the input's tones and pixel shape, and has no inks.
    ///
    /// # Errors
    /// [`Error::ShapeNotKept`] if the recipe discarded the shape, and any error of a stage.
    pub fn again_with(&self, algorithm: Algorithm) -> Result<Self, Error> {
        let recipe = Recipe { algorithm, ..self.recipe.clone() };
        let mut notes = Vec::new();
        let mut parts = Vec::new();
        for part in &self.parts {
            parts.push(recipe.thin(
                part.object()?.try_clone()?,
                part.frame,
                Hints::default(),
                &mut notes,
            )?);
        }
        let mut again =
            Self::new(recipe, self.size, self.has_labels, self.scale.clone(), parts, notes);
        again.rim = self.rim.clone();
        again.make_trees()?;
        Ok(again)
    }

    /// Splits the result into one for each label, so that each can be written by itself. Their
    /// components, nodes and branches keep their numbers. They have no notes and no inks. A mask has
    /// no label, and gives nothing.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn into_labels(self) -> Result<Vec<(i64, Self)>, Error> {
        let mut labels: Vec<(i64, Self)> = Vec::new();
        let mut counts = self.before;
        for part in self.parts {
            let Some(label) = part.label() else { continue };
            let before = counts;
            counts.add(part.graph()?);
            match labels.last_mut() {
                Some((last, own)) if *last == label => own.parts.push(part),
                _ => {
                    let recipe = self.recipe.clone();
                    let own = Self::new(
                        recipe,
                        self.size,
                        true,
                        self.scale.clone(),
                        vec![part],
                        Vec::new(),
                    );
                    labels.push((label, Self { rim: self.rim.clone(), before, ..own }));
                }
            }
        }
        Ok(labels)
    }

    /// The number of components in the shapes minus the number in their lines. It is positive if
    /// thinning erased some.
    ///
    /// # Errors
    /// [`Error::ShapeNotKept`] if the recipe discarded the shape.
    pub fn components_lost(&self) -> Result<i64, Error> {
        let mut before = 0;
        let mut after = Counts::default();
        for part in &self.parts {
            before += part.object()?.components()?.list().len();
            after.add(part.graph()?);
        }
        Ok(before as i64 - after.components as i64)
    }

    /// Puts one bitmap of each part back in its place in the image.
    fn assembled<'a>(
        &'a self,
        bitmap_of: fn(&'a Part) -> Result<Cow<'a, Bitmap>, Error>,
    ) -> Result<Cow<'a, Bitmap>, Error> {
        if let [only] = &self.parts[..]
            && let bitmap = bitmap_of(only)?
            && only.offset() == (0, 0)
            && (bitmap.width(), bitmap.height()) == self.size
        {
            return Ok(bitmap);
        }
        let mut image = Bitmap::new(self.size.0, self.size.1)?;
        for part in &self.parts {
            let (x, y) = part.offset();
            image.paste(&*bitmap_of(part)?, x, y);
        }
        Ok(Cow::Owned(image))
    }

    pub(crate) fn traced(&self) -> Result<Vec<Traced<'_>>, Error> {
        let mut counts = self.before;
        let mut traced = memory::with_capacity(self.parts.len())?;
        for part in &self.parts {
            self.recipe.options.cancel.check()?;
            let graph = part.graph()?;
            traced.push(Traced { part, graph, before: counts });
            counts.add(graph);
        }
        memory::ensure_room(counts.branches - self.before.branches, BYTES_TO_DRAW_A_BRANCH)?;
        Ok(traced)
    }

    /// The measures of each branch of each part.
    pub(crate) fn measures(&self) -> Result<&[Vec<Measures>], Error> {
        let measure_all = || {
            let mut all = memory::with_capacity(self.parts.len())?;
            for part in &self.parts {
                all.push(self.with_ruler(part, |ruler| Ok(ruler.branches(part.graph()?)))?);
            }
            Ok(all)
        };
        Ok(once(&self.measures, measure_all)?)
    }

    /// Calls `measure` with a ruler for the shape of `part`.
    pub(crate) fn with_ruler<T>(
        &self,
        part: &Part,
        measure: impl FnOnce(Ruler<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.recipe.options.cancel.check()?;
        let branches = part.graph()?.branches();
        let for_all = branches.len() * BYTES_TO_MEASURE_A_BRANCH;
        let longest = branches.map(|branch| branch.points.len()).max().unwrap_or(0);
        memory::ensure_room(for_all + longest * BYTES_TO_MEASURE_A_POINT, 1)?;
        let pixel_at =
            |point| self.scale.at(part.place(point)).unwrap_or(PixelShape::new(1.0, 1.0));
        let scale = (!self.scale.is_in_pixels()).then_some(&pixel_at as _);
        let is_on_the_rim = self.rim.as_ref().map(|rim| {
            move |point| {
                let (x, y) = part.place(point).pixel();
                rim.get(x, y)
            }
        });
        let is_on_the_rim = is_on_the_rim.as_ref().map(|test| test as _);
        measure(Ruler { shape: &*part.shape()?, scale, margin: part.frame.margin, is_on_the_rim })
    }
}
