//! Cuts a range of one variable into panels on which a polynomial of bounded degree will do.

use crate::formula::shape::Demand;

#[derive(Debug, Clone, Copy)]
pub struct Panel {
    pub start: f64,
    pub end: f64,
    pub demand: Demand,
}

/// The demand of a range and, if it has a jump at a known place, the share of the range that lies before it.
pub type Judge<'a> = dyn FnMut(f64, f64) -> (Demand, Option<f64>) + 'a;

/// Bisects all panels in turn, so that the work is spread evenly if `max_count` ends it; then joins neighbours.
/// A panel that is left unresolved has its uncertainty set.
pub fn partition(range: (f64, f64), max_degree: f64, max_count: usize, judge: &mut Judge) -> Vec<Panel> {
    // Each panel with the place at which it is to be cut.
    let mut examine = |start: f64, end: f64| {
        let (demand, jump) = judge(start, end);
        let is_inside = |cut: &f64| start < *cut && *cut < end;
        let cut = jump.map(|share| start + share * (end - start)).filter(is_inside);
        let cut = cut.or(Some(0.5 * start + 0.5 * end).filter(is_inside));
        (Panel { start, end, demand }, cut.filter(|_| demand.degree > max_degree))
    };
    let mut panels = Vec::with_capacity(32);
    panels.push(examine(range.0, range.1));
    let mut before = 0;
    while before < panels.len() && panels.len() < max_count {
        before = panels.len();
        for index in (0..before).rev() {
            if let ((panel, Some(cut)), true) = (panels[index], panels.len() < max_count) {
                panels[index] = examine(panel.start, cut);
                panels.insert(index + 1, examine(cut, panel.end));
            }
        }
    }
    let mut joined: Vec<Panel> = Vec::with_capacity(panels.len());
    for (mut panel, _) in panels {
        if panel.demand.degree > max_degree {
            panel.demand = Demand { degree: 0.0, uncertainty: Demand::UNRESOLVED, ..panel.demand };
        } else if let Some(last) = joined.last_mut() {
            let (both, _) = examine(last.start, panel.end);
            if both.demand.degree <= max_degree
                && both.demand.uncertainty <= last.demand.uncertainty.min(panel.demand.uncertainty)
            {
                *last = both;
                continue;
            }
        }
        joined.push(panel);
    }
    joined
}
