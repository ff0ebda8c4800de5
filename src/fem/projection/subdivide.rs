//! Cuts a cell until each piece is smooth, or has a single layer that is flat enough to slice.

use super::panels::{self, Panel};
use super::piece::{Cell, Piece};
use super::slice::Slicer;
use crate::Result;
use crate::fem::Rule;
use crate::formula::enclosure::{Enclosure, extremes};
use crate::formula::ranges::{RangeAnalysis, VALLEY_RATIO};
use crate::formula::shape::{DIGITS, Demand};
use std::collections::VecDeque;

/// The greatest degree that one rule is asked to resolve; cutting is cheaper beyond it.
const MAX_DEGREE: f64 = 18.0;
const MAX_EXACTNESS: usize = 24;
const MAX_PANELS: usize = 256;

/// By dimension: the points in the rule of a typical piece, and how often a flat piece may be bisected.
const POINTS_PER_PIECE: [usize; 4] = [1, 10, 60, 200];
const MAX_RETRIES: [usize; 4] = [0, 40, 16, 3];

/// How accurate a rule is to be, and what it may cost.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    /// The exactness on every piece.
    pub least: usize,
    /// Degrees set aside for the polynomials by which the data is multiplied.
    extra: usize,
    /// The digits that are wanted, as a multiple of the usual ones.
    digits: f64,
    max_points: usize,
}

impl Effort {
    /// The square of what a projection misses has degree 2p + 2.
    pub fn for_projection(dimension: usize, degree: usize) -> Self {
        let max_points = [1, 10_000, 60_000, 600_000][dimension];
        // On a line points are cheap, and the error of this rule is often all the error that a solution has.
        let digits = if dimension == 1 { 1.3 } else { 1.0 };
        Self { least: 2 * degree + 2, extra: degree - 1, digits, max_points }
    }

    /// Each point costs far more when a matrix is assembled.
    pub fn for_assembly(dimension: usize, exactness: usize) -> Self {
        Self { least: exactness, extra: 0, digits: 0.6, max_points: [1, 1_000, 8_000, 20_000][dimension] }
    }

    pub fn resolves(&self, degree: f64) -> bool {
        self.digits * degree <= MAX_DEGREE
    }

    pub fn exactness(&self, degree: f64) -> usize {
        let wanted = (self.digits * degree + 0.5) as usize;
        (wanted.min(MAX_EXACTNESS) + self.extra).max(self.least).min(MAX_EXACTNESS)
    }

    /// The exactness that suits the degree, raised by `more`.
    pub fn raised(&self, degree: f64, more: usize) -> usize {
        (self.exactness(degree) + more).min(MAX_EXACTNESS)
    }
}

/// The factor by which the error falls over so many degrees.
pub fn convergence(demand: &Demand, degrees: usize) -> f64 {
    let smooth = if demand.relative_degree > 0.0 {
        (-DIGITS * degrees as f64 / (demand.relative_degree + 1.0)).exp()
    } else {
        0.0
    };
    smooth.max(demand.uncertainty).min(Demand::UNRESOLVED)
}

/// Receives the rule of each piece, with its likely error relative to the variation of the data on it.
pub type Receiver<'a> = dyn FnMut(&Rule, f64) -> Result<()> + 'a;

#[derive(Debug)]
pub struct Subdivision {
    pub ranges: RangeAnalysis,
    /// Larger pieces come first, so that the work is spread evenly if it has to end early.
    queue: VecDeque<Piece>,
    /// The carriers that one rule cannot resolve on the current piece.
    layers: Vec<(usize, Enclosure)>,
    rule: Rule,
}

impl Subdivision {
    pub fn new(ranges: RangeAnalysis) -> Self {
        Self { ranges, queue: VecDeque::new(), layers: Vec::new(), rule: Rule::default() }
    }

    /// What the whole cell demands. It must come before `run`.
    #[inline]
    pub fn analyse_cell(&mut self, cell: &Cell) -> Demand {
        let carriers = self.ranges.features.carriers.len();
        if carriers == 0 || cell.dimension == 0 {
            return Demand::default();
        }
        self.ranges.set_site(cell.placement.site);
        self.ranges.enclose(&cell.region());
        self.ranges.mark_cell();
        (0..carriers).fold(Demand::default(), |demand, carrier| demand.and(self.ranges.demand(carrier)))
    }

    pub fn run(&mut self, cell: &Cell, effort: &Effort, receive: &mut Receiver) -> Result<()> {
        // A very large formula gets fewer points, so that no cell takes long.
        let max_points = effort.max_points / (1 + self.ranges.size() / 500);
        let mut points = 0;
        self.queue.clear();
        self.queue.push_back(Piece::whole(cell.dimension));
        while let Some(piece) = self.queue.pop_front() {
            let may_split = points + self.queue.len() * POINTS_PER_PIECE[cell.dimension] < max_points;
            self.rule.points.clear();
            self.rule.weights.clear();
            if let Some(uncertainty) = self.treat(cell, piece, effort, may_split) {
                points += self.rule.weights.len();
                receive(&self.rule, uncertainty)?;
            }
        }
        Ok(())
    }

    /// Either fills `rule` and returns its uncertainty, or queues the parts of the piece.
    fn treat(&mut self, cell: &Cell, mut piece: Piece, effort: &Effort, may_split: bool) -> Option<f64> {
        let smooth = self.find_layers(cell, &piece, effort);
        let Some(&(last, enclosure)) = self.layers.last() else {
            let exactness = effort.exactness(smooth.degree);
            piece.append_rule(exactness, &mut self.rule);
            return Some(convergence(&smooth, exactness + 1));
        };
        let is_single = self.layers.len() == 1;
        if may_split && !is_single && self.cut_along_plane(cell, piece, effort) {
            return None;
        }
        let curved = self.layers.iter().find(|(_, enclosure)| bend(enclosure) > 0.125).map(|layer| layer.0);
        let may_retry = may_split && piece.retries < MAX_RETRIES[cell.dimension] * self.layers.len().min(2);
        if may_split && curved.is_some() || may_retry && !is_single {
            piece.retries += usize::from(curved.is_none());
            self.bisect(cell, &piece, curved.filter(|_| is_single));
            return None;
        }
        self.evaluate(cell, &mut piece, last);
        let across = self.demand_on_cuts(&piece, last, &enclosure);
        if may_retry && !effort.resolves(across) {
            piece.retries += 1;
            self.bisect(cell, &piece, Some(last));
            return None;
        }
        if !enclosure.width().is_finite() || !may_split && !is_single {
            piece.append_rule(effort.exactness(0.0), &mut self.rule);
            return Some(Demand::UNRESOLVED);
        }
        let panels = self.panels(last, &enclosure, effort, if may_split { MAX_PANELS } else { 24 });
        let share = |panel: &Panel| (panel.end - panel.start) / enclosure.width();
        let unresolved: f64 =
            panels.iter().map(|panel| panel.demand.uncertainty.powi(2) * share(panel)).sum();
        let (bend, is_clear) = (bend(&enclosure), effort.resolves(across));
        // In three dimensions the error at the cuts is the larger, and points are dearer.
        let more = 2 * (usize::from(bend > 0.01) + usize::from(bend > 0.05 && cell.dimension == 2));
        let along = effort.raised(smooth.degree.max(if is_clear { across } else { 0.0 }), more);
        let ranges = &mut self.ranges;
        let mut slicer = Slicer {
            ranges,
            cell,
            carrier: last,
            enclosure,
            panels: &panels,
            effort,
            smooth,
            along,
            rule: &mut self.rule,
        };
        slicer.slice(&piece);
        let of_bend = match (is_single, is_clear) {
            (false, _) => 0.1,
            (true, false) => 0.004 * bend,
            (true, true) => 0.01 * bend.powi(along as i32 / 2),
        };
        Some(
            (unresolved.sqrt() + smooth.uncertainty + of_bend + 0.25 * (-DIGITS).exp())
                .min(Demand::UNRESOLVED),
        )
    }

    /// Lists the layers of the piece, and returns what the other carriers demand.
    fn find_layers(&mut self, cell: &Cell, piece: &Piece, effort: &Effort) -> Demand {
        let mut smooth = Demand::default();
        self.layers.clear();
        if cell.dimension == 0 {
            return smooth;
        } else if piece.volume < 1.0 {
            self.ranges.enclose(&cell.part(piece.corners()));
        }
        for carrier in 0..self.ranges.features.carriers.len() {
            match self.ranges.demand(carrier) {
                demand if effort.resolves(demand.degree) => smooth = smooth.and(demand),
                _ => self.layers.push((carrier, self.ranges.carrier(carrier))),
            }
        }
        smooth
    }

    fn evaluate(&mut self, cell: &Cell, piece: &mut Piece, carrier: usize) {
        for corner in 0..=piece.dimension {
            piece.values[corner] = self.ranges.carrier_at(carrier, cell.point(&piece.corners[corner]));
        }
    }

    fn panels(
        &mut self,
        carrier: usize,
        enclosure: &Enclosure,
        effort: &Effort,
        max_count: usize,
    ) -> Vec<Panel> {
        let (ranges, range) = (&mut self.ranges, (enclosure.low, enclosure.high));
        panels::partition(range, MAX_DEGREE / effort.digits, max_count, &mut |start, end| {
            ranges.enclose_range(carrier, start, end, enclosure.noise);
            let (demand, mut features) =
                (ranges.demand(carrier), ranges.features.carriers[carrier].features.clone());
            (
                demand,
                if demand.degree.is_finite() {
                    None
                } else {
                    features.find_map(|feature| ranges.jump(feature))
                },
            )
        })
    }

    /// Cuts along the middle level of a layer whose levels are planes, if there is one.
    fn cut_along_plane(&mut self, cell: &Cell, mut piece: Piece, effort: &Effort) -> bool {
        let Some(&(carrier, enclosure)) = self.layers.iter().find(|layer| layer.1.is_affine()) else {
            return false;
        };
        let panels = self.panels(carrier, &enclosure, effort, MAX_PANELS);
        piece.values = enclosure.affine;
        let is_cut = self.cut(&piece, panels[panels.len() / 2].start, enclosure.noise);
        if !is_cut {
            // Finding the panels has overwritten the piece's enclosures.
            self.ranges.enclose(&cell.part(piece.corners()));
        }
        is_cut
    }

    /// Slicing cuts the piece flatly through its middle corners. This is the degree demanded on those cuts, which
    /// a curved layer must not come near.
    fn demand_on_cuts(&mut self, piece: &Piece, carrier: usize, enclosure: &Enclosure) -> f64 {
        let (mut values, margin) = (piece.values, 4.0 * enclosure.slack);
        if enclosure.is_affine() {
            return 0.0;
        }
        values[..=piece.dimension].sort_unstable_by(f64::total_cmp);
        values[1..piece.dimension].iter().fold(0.0, |degree, value| {
            self.ranges.enclose_range(carrier, value - margin, value + margin, enclosure.noise);
            self.ranges.demand(carrier).degree.max(degree)
        })
    }

    /// A carrier such as x² + (y / w)² has a long narrow valley, which bisection would chop into countless slivers.
    /// This cuts along its floor, and then ever closer to it.
    fn cut_along_valley(&mut self, cell: &Cell, mut piece: Piece, carrier: usize) -> bool {
        let Some(across) = self.ranges.valley(carrier, &cell.part(piece.corners())) else { return false };
        let far = if across.high > -across.low { across.high } else { across.low };
        piece.values = across.affine;
        self.cut(&piece, if across.straddles(0.0) { 0.0 } else { far / VALLEY_RATIO }, across.noise)
    }

    /// Queues the parts on either side of a level, if it crosses the piece.
    fn cut(&mut self, piece: &Piece, level: f64, noise: f64) -> bool {
        let crosses = piece.split_at(level, 0.25 * noise).is_some();
        if crosses {
            piece.cut(level, 0.25 * noise, &mut |part| self.queue.push_back(part));
        }
        crosses
    }

    /// Halves the edge along which the carrier bends most, or else the longest, relative to the cell's extent.
    fn bisect(&mut self, cell: &Cell, piece: &Piece, carrier: Option<usize>) {
        if carrier.is_some_and(|carrier| self.cut_along_valley(cell, *piece, carrier)) {
            return;
        }
        let (whole, mut best) = (cell.region(), ((0.0, 0.0), (0, 1)));
        for (i, j) in piece.edges() {
            let edge = cell.part(&[piece.corners[i], piece.corners[j]]);
            let length = (0..cell.axes)
                .map(|axis| (edge[axis].width() / whole[axis].width()).powi(2))
                .filter(|share| share.is_finite());
            let slack = carrier.map_or(0.0, |carrier| self.ranges.enclose_carrier(carrier, &edge).slack);
            let score = (slack, length.sum::<f64>());
            if score > best.0 {
                best = (score, (i, j));
            }
        }
        self.queue.extend(piece.split(best.1, 0.5));
    }
}

/// How far a carrier is from affine, relative to its variation.
fn bend(enclosure: &Enclosure) -> f64 {
    let (least, most) = extremes(enclosure.affine);
    if enclosure.is_affine() { 0.0 } else { enclosure.slack / (most - least) }
}
