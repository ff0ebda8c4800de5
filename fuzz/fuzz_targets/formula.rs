//! Any text is refused with a position inside it, or can be shown, differentiated and evaluated.

#![no_main]

use goalmesh::Error;
use goalmesh::formula::{self, Expr, LookupTable, NamedExpr, Program, Scope, Variable};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parameters = [("eps".into(), Expr::constant(0.01)), ("R".into(), Expr::variable(Variable::Space(1)))];
    let rows = [[0.0, 1.0], [0.5, 3.0], [2.0, -1.0]];
    let tables = [LookupTable::linear("f", &rows), LookupTable::step("g", &rows)];
    let scope = Scope { dimension: 3, time: true, solution: true, parameters: &parameters, tables: &tables, regions: None };
    formula::parameters_used(text, &["eps".into(), "R".into()], &tables);
    match formula::parse("source", text, &scope) {
        Ok(expr) => {
            assert!(formula::mathml("source", text, &scope).is_ok());
            expr.separate_time();
            expr.table_knots(Variable::Time);
            let slope = expr.derivative(Variable::Space(0));
            let fields = [slope.derivative(Variable::U), slope, expr].map(|expr| NamedExpr::new("source", expr));
            let mut values = [0.0; 3];
            if Program::new(&fields).evaluate(&[[0.3, 0.7, -1.1]], 0.5, &[2.0], &mut values).is_ok() {
                assert!(values.iter().all(|value| value.is_finite()));
            }
        }
        Err(Error::Input { field, position, .. }) => {
            assert_eq!(field, "source");
            assert!(position.is_none_or(|position| position <= text.chars().count()));
        }
        Err(other) => panic!("{other}"),
    }
});
