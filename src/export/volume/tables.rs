//! Fills the tables' records from the result on a volume.

use crate::ThinnedVolume;
use crate::geometry::Point3;
use crate::lines::shared::network::Ball;
use crate::lines::volume::{Probe, measure};
use crate::recipe::volume::measured::Measured;
use crate::support::decimal::decimals_for;
use crate::table::{Context, RowMaker, Totals};
use crate::table::{branches, components, nodes, points, stats};
use crate::{BranchKind, Cell, Column, Error, Extras, Measures, NodeKind, Source, Table};

impl ThinnedVolume {
    /// Makes one of the result's tables, as [`Thinned::table`](crate::Thinned::table) does.
    ///
    /// ```
    /// use thinning::{Recipe, Table, Volume};
    ///
    /// let thinned = Recipe::default().run_on_volume(Volume::from_fn([1, 1, 9], |_| true)?)?;
    /// let branches = thinned.table(Table::Branches)?;
    /// let length = branches.iter().find(|column| column.name == "length").unwrap();
    /// assert_eq!(length.cells[0].to_string(), "8.000");
    /// # Ok::<(), thinning::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ShapeNotKept`] if the recipe discarded the shape, and [`Error::Cancelled`] if it
    /// was cancelled.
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
            ink: false,
            unit: self.unit.is_some(),
            volume: true,
            tree: self.recipe.rooting().is_some(),
        }
    }

    /// Calls `visit` with each row of a table, whose cells match [`Table::columns`].
    ///
    /// # Errors
    /// As for [`table`](Self::table).
    pub fn for_each_row<'a>(
        &self,
        table: Table,
        extras: Extras,
        source: Source<'a>,
        mut visit: impl FnMut(&[Cell<'a>]),
    ) -> Result<(), Error> {
        let decimals = self.unit.map(|_| decimals_for(self.in_unit(1.0)));
        let unit = self.unit.unwrap_or("px");
        let is_rooted = self.extras().tree;
        let context = &Context { extras, source, unit, decimals, is_volume: true, is_rooted };
        let visit = &mut visit;
        let parts = self.measured()?;
        if table == Table::Stats && parts.is_empty() {
            RowMaker::new(stats::COLUMNS, context, visit).add(&self.stats_of(&[]));
        }
        for part in parts {
            self.recipe.options.cancel.check()?;
            match table {
                Table::Stats => RowMaker::new(stats::COLUMNS, context, visit).add(&part.stats()?),
                Table::Branches => part.branches(RowMaker::new(branches::COLUMNS, context, visit)),
                Table::Components => {
                    let mut rows = RowMaker::new(components::COLUMNS, context, visit);
                    part.components()?.iter().for_each(|record| rows.add(record));
                }
                Table::Nodes => {
                    part.nodes(source, RowMaker::new(nodes::COLUMNS, context, visit))?
                }
                Table::Points => part.points(RowMaker::new(points::COLUMNS, context, visit)),
            }
        }
        Ok(())
    }

    /// The totals of some branches, with no counts yet.
    fn stats_of(&self, branches: &[Measures]) -> stats::Record {
        stats::Record {
            size: self.size,
            algorithm: self.recipe.algorithm.name(),
            iterations: 0,
            object_pixels: 0,
            skeleton_pixels: 0,
            components: 0,
            holes: 0,
            tunnels: 0,
            endpoints: 0,
            junctions: 0,
            branches: branches.len(),
            totals: Totals::of(branches.iter()),
            label: None,
        }
    }

    /// The number of independent loops in the lines.
    ///
    /// # Errors
    /// As for [`table`](Self::table).
    pub fn tunnels(&self) -> Result<usize, Error> {
        Ok(self.measured()?.iter().map(Measured::tunnels).sum())
    }
}

impl Measured<'_> {
    fn count(&self, kind: NodeKind) -> usize {
        self.lines.nodes.iter().filter(|node| node.kind == kind).count()
    }

    /// This is Euler's formula. A dot is listed as a branch, but is no edge of the graph.
    fn tunnels(&self) -> usize {
        self.lines.tubes.len() + self.lines.components().count()
            - self.count(NodeKind::Dot)
            - self.lines.nodes.len()
    }

    fn stats(&self) -> Result<stats::Record, Error> {
        let measures = Vec::from_iter(self.lines.tubes.iter().map(|tube| self.measures(tube)));
        Ok(stats::Record {
            iterations: self.part.iterations,
            object_pixels: self.part.shape()?.get()?.count(),
            skeleton_pixels: self.part.skeleton()?.get()?.count(),
            components: self.lines.components().count(),
            holes: self.part.voxels.get()?.cavities()?.list().len(),
            tunnels: self.tunnels(),
            endpoints: self.count(NodeKind::End),
            junctions: self.count(NodeKind::Junction),
            label: self.label(),
            ..self.result.stats_of(&measures)
        })
    }

    fn branches(&self, mut rows: RowMaker<'_, '_, branches::Record>) {
        for (index, tube) in self.lines.tubes.iter().enumerate() {
            let [from, to] = tube.nodes.map(|node| self.lines.nodes[node].kind);
            let descent = self.part.forest.as_ref().map(|forest| forest.descents[index]);
            rows.add(&branches::Record {
                component: self.before.components + self.lines.component_of(tube),
                branch: self.before.branches + index,
                kind: BranchKind::between(from, to),
                start: self.place(tube.end(0).centre),
                end: self.place(tube.end(1).centre),
                measures: self.measures(tube),
                stroke: None,
                ink: None,
                nodes: tube.nodes.map(|node| self.before.nodes + node),
                descent: descent
                    .unwrap_or_default()
                    .in_table(self.result.in_unit(1.0), self.before.branches),
                label: self.label(),
            });
        }
    }

    fn nodes(
        &self,
        source: Source<'_>,
        mut rows: RowMaker<'_, '_, nodes::Record>,
    ) -> Result<(), Error> {
        let probe = Probe { shape: &*self.part.shape()?.get()?, grid: self.result.grid };
        let graph = self.lines.graph();
        for (index, node) in self.lines.nodes.iter().enumerate() {
            let arms =
                graph.at(index).iter().map(|end| (&self.lines.tubes[end.edge()], end.side()));
            let balls = arms.clone().map(|(tube, side)| tube.end(side));
            let ball = balls.fold(Ball::default(), |widest, ball| {
                if ball.radius >= widest.radius { ball } else { widest }
            });
            // Fitted arms leave out the width of a body that they meet in, such as a soma.
            let body = if self.part.fitted.is_some() && node.degree > 2 {
                probe.largest_radius(ball.centre)
            } else {
                0.0
            };
            let directions =
                Vec::from_iter(arms.map(|(tube, side)| measure::direction_from(tube, side)));
            let direction = match directions[..] {
                [only] => Some(-only),
                [a, b, c] => Some(measure::opening([a, b, c])),
                _ => None,
            };
            let direction = direction.filter(|&direction| direction != Point3::default());
            let onward = direction.filter(|_| node.degree == 1);
            let point = self.place(ball.centre);
            rows.add(&nodes::Record {
                component: self.before.components + node.component,
                node: self.before.nodes + index,
                kind: node.kind,
                point,
                on_the_map: source.to_space.map(|to_space| to_space(point)),
                degree: node.degree,
                direction: direction.map(|direction| direction.0),
                width: self.result.in_unit(2.0 * ball.radius.max(body)),
                is_root: self
                    .part
                    .forest
                    .as_ref()
                    .is_some_and(|forest| forest.is_root(node.component, index)),
                on_edge: measure::is_cut(probe, ball, onward, |voxel| self.is_on_the_rim(voxel)),
                label: self.label(),
            });
        }
        Ok(())
    }

    fn points(&self, mut rows: RowMaker<'_, '_, points::Record>) {
        for (index, tube) in self.lines.tubes.iter().enumerate() {
            let line = self.smoothed(tube);
            let mut distance = 0.0;
            let mut before = line.end(0).centre;
            for (ball, on_the_line) in tube.balls.iter().zip(&line.balls) {
                distance +=
                    std::mem::replace(&mut before, on_the_line.centre).distance(on_the_line.centre);
                rows.add(&points::Record {
                    branch: self.before.branches + index,
                    distance: self.result.in_unit(distance),
                    point: self.place(ball.centre),
                    width: self.result.in_unit(2.0 * ball.radius),
                    label: self.label(),
                });
            }
        }
    }
}
