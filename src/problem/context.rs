//! The parameters and the tables, and formulas read in their light.

use std::sync::{Arc, Mutex};

use super::either::{Formula, Parameter};
use super::limits::{MAX_OPERATIONS, MAX_PARAMETERS, MAX_TOTAL_OPERATIONS};
use super::regions::Regions;
use super::spelling::quoted;
use crate::formula::{self, Derivative, Expr, LookupTable, NamedExpr, Scope, Variable};
use crate::law::BoundaryLaw;
use crate::mesh::MAX_CELLS;
use crate::mesh::Point;
use crate::{Error, Result};

const MAX_FORMULA_WARNINGS: usize = 20;

/// What a formula may depend on. Each kind allows the ones before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Uses {
    Space,
    Time,
    Solution,
}

#[derive(Debug, Clone)]
pub struct Context {
    pub dimension: usize,
    pub steady: bool,
    /// The field that u stands for.
    pub own: usize,
    /// What the components and the pressure of a computed flow stand for. Their names follow those of the species.
    pub flow: Vec<Expr>,
    /// The boundary laws of a Darcy flow.
    pub seepage: Option<Vec<BoundaryLaw>>,
    /// False for a flow that carries nothing.
    pub has_u: bool,
    /// How many names of species and of the flow there are.
    named: usize,
    /// The species follow the parameters. While a formula is read, field 0 is u and field i + 1 is species i.
    parameters: Vec<(String, Expr)>,
    tables: Vec<LookupTable>,
    regions: Regions,
    /// The most cells that a first mesh may have.
    pub most_cells: usize,
    /// The factor on the number of cells that it has by default.
    pub cell_share: f64,
    /// About the formulas that were read so far. The lock keeps a `Problem` shareable between threads.
    warnings: Arc<Mutex<Vec<String>>>,
    formulas: Arc<Mutex<Vec<(String, String)>>>,
}

impl Context {
    /// Parameters may use each other in any order, but not in a circle.
    pub fn new(
        dimension: usize,
        steady: bool,
        specs: &[(String, Parameter)],
        species: &[String],
        tables: Vec<LookupTable>,
        regions: Regions,
    ) -> Result<Self> {
        if specs.len() > MAX_PARAMETERS {
            return Err(Error::input("parameters", format!("there may be at most {MAX_PARAMETERS}")));
        }
        let names: Vec<String> = specs.iter().map(|(name, _)| name.clone()).collect();
        names.iter().try_for_each(|name| check_name(&format!("parameters.{name}"), name))?;
        let all_names = [&names, species].concat();
        let needs = |(_, spec): &(String, Parameter)| match spec.formula() {
            Formula::Number(_) => Vec::new(),
            Formula::Text(text) => formula::parameters_used(text, &all_names, &tables)
                .into_iter()
                .filter(|&own| own < specs.len())
                .collect(),
        };
        let order = dependency_order(&specs.iter().map(needs).collect::<Vec<_>>()).map_err(|circle| {
            let chain: Vec<&str> = circle.iter().map(|&index| names[index].as_str()).collect();
            let message =
                format!("is defined in a circle: {}; give one of them a value", chain.join(" uses "));
            Error::input(format!("parameters.{}", chain[0]), message)
        })?;

        // All names are known from the start, so that a name is read alike in every formula.
        let fields = (1..).map(|field| Expr::variable(Variable::Field(field, Derivative::Value)));
        let parameters = all_names
            .iter()
            .cloned()
            .zip(vec![Expr::constant(1.0); specs.len()].into_iter().chain(fields))
            .collect();
        let mut context = Self {
            dimension,
            steady,
            own: 0,
            flow: Vec::new(),
            seepage: None,
            has_u: true,
            named: species.len(),
            parameters,
            tables,
            regions,
            most_cells: MAX_CELLS,
            cell_share: 1.0,
            warnings: Arc::default(),
            formulas: Arc::default(),
        };
        let mut total = 0;
        for index in order {
            let field =
                context.listed(&parameter_path(&specs[index]), specs[index].1.formula(), Uses::Solution)?;
            add_size("parameters", &field, &mut total)?;
            context.parameters[index].1 = field.expr;
        }
        Ok(context)
    }

    pub fn scope(&self, uses: Uses) -> Scope<'_> {
        let (time, solution) = (uses >= Uses::Time && !self.steady, uses == Uses::Solution);
        Scope {
            dimension: self.dimension,
            time,
            solution,
            parameters: &self.parameters,
            tables: &self.tables,
            regions: Some(&self.regions),
        }
    }

    /// Reads a formula, and lists it for the description.
    pub fn field(&self, path: &str, formula: &Formula, uses: Uses) -> Result<NamedExpr> {
        let mut field = self.listed(path, formula, uses)?;
        if !self.has_u && field.expr.depends_on(Variable::U) {
            return Err(Error::input(
                path,
                "uses u, but there is none without `diffusion`, `dispersivity` or `species`; add one, or use vx, vy and p",
            ));
        }
        let renumbered = |variable: Variable| {
            if let Some(place) = (variable.field()? + self.flow.len()).checked_sub(self.named + 1) {
                return Some(self.flow[place].clone());
            }
            let number = variable.field()?.checked_sub(1).unwrap_or(self.own);
            Some(Expr::variable(Variable::Field(number, Derivative::Value)))
        };
        if field.expr.field_variables().any(|own| own != Variable::U || self.own > 0) {
            field.expr = field.expr.substitute_all(&renumbered);
        }
        Ok(field)
    }

    /// The same context, with u standing for another field.
    pub fn of_field(&self, own: usize) -> Self {
        Self { own, ..self.clone() }
    }

    fn listed(&self, path: &str, formula: &Formula, uses: Uses) -> Result<NamedExpr> {
        // A field that several species inherit is listed once.
        let is_new =
            |formulas: &[(String, String)]| self.own == 0 || formulas.iter().all(|known| known.0 != path);
        if let Some(mut formulas) = self.formulas.lock().ok().filter(|formulas| is_new(formulas)) {
            formulas.push((path.into(), formula.text()));
        }
        self.read(path, formula, uses)
    }

    /// The path and the text of each formula that was listed.
    pub fn formulas_read(&self) -> Vec<(String, String)> {
        self.formulas.lock().map(|formulas| formulas.clone()).unwrap_or_default()
    }

    fn read(&self, path: &str, formula: &Formula, uses: Uses) -> Result<NamedExpr> {
        let expr = match formula {
            Formula::Number(number) => Expr::constant(*number),
            Formula::Text(text) => {
                let (expr, warnings) = formula::parse_with_warnings(path, text, &self.scope(uses))?;
                self.keep_warnings(warnings);
                expr
            }
        };
        for (variable, name, needed) in
            [(Variable::Time, 't', Uses::Time), (Variable::U, 'u', Uses::Solution)]
        {
            if uses < needed && expr.depends_on(variable) {
                let message =
                    format!("uses a parameter that depends on {name}, which has no meaning in this field");
                return Err(Error::input(path, message));
            }
        }
        if uses < Uses::Solution && expr.depends_on_fields() {
            let message = "cannot depend on a species; such terms belong in `reaction`, `source` or a boundary's `flux`";
            return Err(Error::input(path, message));
        }
        check_size(path, &expr)?;
        Ok(NamedExpr::new(path, expr))
    }

    /// A field may be read more than once, but warns only once.
    fn keep_warnings(&self, new: Vec<String>) {
        let Ok(mut warnings_so_far) = self.warnings.lock() else { return };
        for warning in new {
            if warnings_so_far.len() < MAX_FORMULA_WARNINGS && !warnings_so_far.contains(&warning) {
                warnings_so_far.push(warning);
            }
        }
    }

    /// The places in the formulas read so far that their author may have meant in another way.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.lock().map(|warnings_so_far| warnings_so_far.clone()).unwrap_or_default()
    }

    /// Whether any formula read so far has asked for a region.
    pub fn uses_regions(&self) -> bool {
        self.regions.are_used()
    }

    pub fn field_or_zero(&self, path: &str, formula: Option<&Formula>, uses: Uses) -> Result<NamedExpr> {
        formula
            .map_or_else(|| Ok(NamedExpr::new(path, Expr::zero())), |formula| self.field(path, formula, uses))
    }

    /// A formula in the parameters alone.
    pub fn number(&self, path: &str, formula: &Formula) -> Result<f64> {
        match self.read(path, formula, Uses::Solution)?.expr.as_constant() {
            Some(number) if number.is_finite() => Ok(number),
            Some(_) => Err(Error::input(path, "is not a finite number; look for a division by zero")),
            None => Err(Error::input(
                path,
                "must be a number; it may use parameters, but not x, y, z, t, u or inside(…)",
            )),
        }
    }

    pub fn positive(&self, path: &str, formula: &Formula) -> Result<f64> {
        let number = self.number(path, formula)?;
        if number > 0.0 { Ok(number) } else { Err(Error::input(path, "must be above 0")) }
    }

    pub fn point(&self, path: &str, coordinates: &[Formula]) -> Result<Point> {
        let mut point = [0.0; 3];
        self.fill_point(path, coordinates, &mut point[..self.dimension])?;
        Ok(point)
    }

    pub fn fill_point(&self, path: &str, coordinates: &[Formula], point: &mut [f64]) -> Result<()> {
        if coordinates.len() != point.len() {
            let form = ["[x]", "[x, y]", "[x, y, z]"][point.len() - 1];
            return Err(Error::input(
                path,
                format!("must be a point {form}, as the domain is {}D", point.len()),
            ));
        }
        for (axis, coordinate) in coordinates.iter().enumerate() {
            point[axis] = self.number(&format!("{path}[{axis}]"), coordinate)?;
        }
        Ok(())
    }
}

pub fn parameter_path((name, spec): &(String, Parameter)) -> String {
    format!("parameters.{name}{}", if matches!(spec, Parameter::Slider(_)) { ".value" } else { "" })
}

pub fn check_size(path: &str, expr: &Expr) -> Result<()> {
    if expr.size() > MAX_OPERATIONS {
        let message = format!("grows beyond {MAX_OPERATIONS} operations when it is worked out; simplify it");
        return Err(Error::input(path, message));
    }
    Ok(())
}

/// Counts a field towards the limit for the list at `path`.
pub fn add_size(path: &str, field: &NamedExpr, total: &mut usize) -> Result<()> {
    *total += field.expr.size();
    if *total > MAX_TOTAL_OPERATIONS {
        let message = format!("these grow beyond {MAX_TOTAL_OPERATIONS} operations in all; simplify them");
        return Err(Error::input(path, message));
    }
    Ok(())
}

pub fn check_name(path: &str, name: &str) -> Result<()> {
    if matches!(name, "x" | "y" | "z" | "t" | "u") {
        return Err(Error::input(path, "x, y, z, t and u are the variables; choose another name"));
    }
    let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if !is_word || !name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        let message =
            format!("{} cannot be a name: start with a letter, then use letters, digits and _", quoted(name));
        return Err(Error::input(path, message));
    }
    Ok(())
}

/// An order in which each item follows all that it needs, or else a circle, with its first item repeated.
fn dependency_order(needs: &[Vec<usize>]) -> std::result::Result<Vec<usize>, Vec<usize>> {
    let mut done = vec![false; needs.len()];
    let mut order = Vec::new();
    for start in 0..needs.len() {
        let mut chain = if done[start] { Vec::new() } else { vec![start] };
        while let Some(&item) = chain.last() {
            if let Some(&next) = needs[item].iter().find(|&&needed| !done[needed]) {
                let met = chain.iter().position(|&earlier| earlier == next);
                chain.push(next);
                if let Some(first) = met {
                    return Err(chain.split_off(first));
                }
            } else {
                done[item] = true;
                order.extend(chain.pop());
            }
        }
    }
    Ok(order)
}
