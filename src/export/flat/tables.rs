//! Fills the tables' records from a result.

use crate::Part;
use crate::raster::bitmap::Clearance;
use crate::recipe::counts::Counts;
use crate::recipe::flat::thinned::{Thinned, Traced};
use crate::support::decimal::decimals_for;
use crate::table::{Context, RowMaker, Totals, branches, components, nodes, points, stats};
use crate::{Cell, Column, Error, Extras, Measures, NodeKind, Point, Source, Table};

impl Thinned {
    /// Makes one of the result's tables. It has every column that applies, except those that come
    /// from a [`Source`].
    ///
    /// ```
    /// use thinning::{Bitmap, Recipe, Table};
    ///
    /// let thinned = Recipe::default().run(Bitmap::from_text("#######/#######/#######")?)?;
    /// let branches = thinned.table(Table::Branches)?;
    /// let length = branches.iter().find(|column| column.name == "length").unwrap();
    /// assert_eq!(length.cells[0].to_string(), "4.000");
    /// # Ok::<(), thinning::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory, [`Error::ShapeNotKept`] if the recipe
    /// discarded the shape, and [`Error::Cancelled`] if it was cancelled.
    pub fn table(&self, table: Table) -> Result<Vec<Column<'static>>, Error> {
        let extras = self.extras();
        table.try_filled(extras, |visit| self.for_each_row(table, extras, Source::default(), visit))
    }

    /// The optional columns that apply to this result. Those from a [`Source`] are left out.
    pub fn extras(&self) -> Extras {
        Extras {
            source: false,
            fitted: self.recipe.fit.is_some(),
            nodes: true,
            label: self.has_labels,
            ink: self.inks.is_some(),
            unit: !self.scale.is_in_pixels(),
            volume: false,
            tree: self.recipe.rooting().is_some(),
        }
    }

    /// Calls `visit` with each row of a table, whose cells match [`Table::columns`]. Unlike
    /// [`table`](Self::table), it holds only one row at a time.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory, [`Error::ShapeNotKept`] if the recipe
    /// discarded the shape, and [`Error::Cancelled`] if it was cancelled.
    pub fn for_each_row<'a>(
        &self,
        table: Table,
        extras: Extras,
        source: Source<'a>,
        mut visit: impl FnMut(&[Cell<'a>]),
    ) -> Result<(), Error> {
        let pixel = self.scale.typical(self.size);
        let decimals = pixel.map(|pixel| decimals_for(pixel.across.x.min(pixel.down.y)));
        let unit = self.scale.unit;
        let is_rooted = self.extras().tree;
        let context = &Context { extras, source, unit, decimals, is_volume: false, is_rooted };
        let visit = &mut visit;
        match table {
            Table::Stats => self.stats(RowMaker::new(stats::COLUMNS, context, visit)),
            Table::Branches => self.branches(RowMaker::new(branches::COLUMNS, context, visit)),
            Table::Components => {
                self.components(RowMaker::new(components::COLUMNS, context, visit))
            }
            Table::Nodes => self.nodes(source, RowMaker::new(nodes::COLUMNS, context, visit)),
            Table::Points => self.points(RowMaker::new(points::COLUMNS, context, visit)),
        }
    }

    fn stats(&self, mut rows: RowMaker<'_, '_, stats::Record>) -> Result<(), Error> {
        let mut measures = self.measures()?;
        for parts in self.parts.chunk_by(|a, b| a.label() == b.label()) {
            let own = measures.split_off(..parts.len()).unwrap_or_default();
            rows.add(&self.stats_of(parts, own)?);
        }
        if self.parts.is_empty() {
            rows.add(&self.stats_of(&[], &[])?);
        }
        Ok(())
    }

    fn stats_of(&self, parts: &[Part], measures: &[Vec<Measures>]) -> Result<stats::Record, Error> {
        let mut counts = Counts::default();
        let mut object_pixels = 0;
        let mut skeleton_pixels = 0;
        let mut nodes = Vec::new();
        for part in parts {
            counts.add(part.graph()?);
            object_pixels += part.object()?.count();
            skeleton_pixels += part.skeleton()?.count();
            nodes.push(part.graph()?.nodes());
        }
        let count = |kind| nodes.iter().copied().flatten().filter(|node| node.kind == kind).count();
        Ok(stats::Record {
            size: [self.size.0, self.size.1, 1],
            tunnels: 0,
            algorithm: self.recipe.algorithm.name(),
            iterations: parts.iter().map(|part| part.iterations).max().unwrap_or(0),
            object_pixels,
            skeleton_pixels,
            components: counts.components,
            holes: holes_in(parts)?,
            endpoints: count(NodeKind::End),
            junctions: count(NodeKind::Junction),
            branches: counts.branches,
            totals: Totals::of(measures.iter().flatten()),
            label: parts.first().and_then(Part::label),
        })
    }

    fn branches(&self, mut rows: RowMaker<'_, '_, branches::Record>) -> Result<(), Error> {
        let pixel_side = self.scale.typical_or_square(self.size).area().sqrt();
        for (Traced { part, graph, before }, measures) in
            self.traced()?.into_iter().zip(self.measures()?)
        {
            for (index, (branch, &measures)) in graph.branches().zip(measures).enumerate() {
                let stroke = branch.stroke.map(|stroke| before.strokes + stroke);
                let descent = part.forest.as_ref().map(|forest| forest.descents[index]);
                rows.add(&branches::Record {
                    component: before.components + branch.component,
                    branch: before.branches + index,
                    kind: branch.kind,
                    start: flat(part.place(branch.start())),
                    end: flat(part.place(branch.end())),
                    measures,
                    stroke,
                    ink: self
                        .inks
                        .as_ref()
                        .zip(stroke)
                        .map(|(inks, stroke)| inks.colour_of(stroke)),
                    nodes: [before.nodes + branch.from, before.nodes + branch.to],
                    descent: descent.unwrap_or_default().in_table(pixel_side, before.branches),
                    label: part.label(),
                });
            }
        }
        Ok(())
    }

    fn components(&self, mut rows: RowMaker<'_, '_, components::Record>) -> Result<(), Error> {
        for (Traced { part, graph, before }, branches) in
            self.traced()?.into_iter().zip(self.measures()?)
        {
            let all = self
                .with_ruler(part, |ruler| ruler.components(graph, &*part.skeleton()?, branches))?;
            for (index, measures) in all.into_iter().enumerate() {
                rows.add(&components::Record {
                    component: before.components + index,
                    corners: measures
                        .corners
                        .map(|corner| part.place(corner).pixel())
                        .map(|(x, y)| [x, y, 0]),
                    totals: Totals::of(branches[measures.branches.clone()].iter()),
                    object_pixels: measures.object_pixels,
                    skeleton_pixels: measures.skeleton_pixels,
                    holes: measures.holes,
                    tunnels: 0,
                    endpoints: measures.endpoints,
                    junctions: measures.junctions,
                    branches: measures.branches.len(),
                    longest_path: measures.longest_path,
                    on_edge: measures.on_edge,
                    label: part.label(),
                });
            }
        }
        Ok(())
    }

    fn nodes(
        &self,
        source: Source<'_>,
        mut rows: RowMaker<'_, '_, nodes::Record>,
    ) -> Result<(), Error> {
        for Traced { part, graph, before } in self.traced()? {
            let all = self.with_ruler(part, |ruler| Ok(ruler.nodes(graph)))?;
            for (index, (node, measures)) in graph.nodes().iter().zip(all).enumerate() {
                let point = part.place(node.point);
                rows.add(&nodes::Record {
                    component: before.components + node.component,
                    node: before.nodes + index,
                    kind: node.kind,
                    point: flat(point),
                    on_the_map: source.to_map.map(|to_map| flat(to_map(point.rounded()))),
                    degree: node.degree,
                    direction: measures.direction.map(flat),
                    width: measures.width,
                    is_root: part
                        .forest
                        .as_ref()
                        .is_some_and(|forest| forest.is_root(node.component, index)),
                    on_edge: measures.on_edge,
                    label: part.label(),
                });
            }
        }
        Ok(())
    }

    fn points(&self, mut rows: RowMaker<'_, '_, points::Record>) -> Result<(), Error> {
        for Traced { part, graph, before } in self.traced()? {
            self.with_ruler(part, |ruler| {
                let mut clearance = Clearance::in_shape(ruler.shape);
                for (index, branch) in graph.branches().enumerate() {
                    for station in ruler.stations_with(&branch, &mut clearance) {
                        rows.add(&points::Record {
                            branch: before.branches + index,
                            distance: station.distance,
                            point: flat(part.place(station.point)),
                            width: station.width,
                            label: part.label(),
                        });
                    }
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// The number of independent loops in the lines.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory.
    pub fn holes(&self) -> Result<usize, Error> {
        holes_in(&self.parts)
    }

    /// The simplified points of each branch, in the image's coordinates and in the order of
    /// [`Table::Branches`].
    ///
    /// Each path strays from its line by at most `tolerance` pixels. The points are rounded to a
    /// thousandth of a pixel, as in the tables.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if there is not enough memory, and [`Error::Cancelled`] if the recipe
    /// was cancelled.
    pub fn paths(&self, tolerance: f64) -> Result<impl Iterator<Item = Vec<Point>>, Error> {
        Ok(self.traced()?.into_iter().flat_map(move |Traced { part, graph, .. }| {
            let placed = |point| part.place(point).rounded();
            graph
                .branches()
                .map(move |branch| branch.simplified(tolerance).into_iter().map(placed).collect())
        }))
    }
}

fn holes_in(parts: &[Part]) -> Result<usize, Error> {
    let mut counts = Counts::default();
    let mut dots = 0;
    for part in parts {
        counts.add(part.graph()?);
        dots += part.graph()?.nodes().iter().filter(|node| node.kind == NodeKind::Dot).count();
    }
    // This is Euler's formula. A dot is listed as a branch, but is no edge of the graph.
    Ok(counts.branches + counts.components - dots - counts.nodes)
}

/// A point of a flat image, as the records hold it.
fn flat(point: Point) -> [f64; 3] {
    [point.x, point.y, 0.0]
}
