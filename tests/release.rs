//! A program written against the first release. It must keep compiling and passing unchanged.

use goalmesh::{Problem, Run, Step, Stopped};

const LAYER: &str = r#"{"domain": {"box": [[0], [1]]}, "diffusion": 0.001, "velocity": [1], "source": 1,
    "boundary": [{"value": 0}], "probes": [[0.5]], "stop": {"tolerance": 1e-6}}"#;

#[test]
fn a_program_of_the_first_release_runs() -> goalmesh::Result<()> {
    let report = goalmesh::solve(Problem::parse(LAYER)?)?;
    let last = report.cycles.last().unwrap();
    assert!(report.stopped == Stopped::Tolerance && report.message.is_none() && report.warnings.is_empty());
    assert!(
        (last.goal.unwrap() - 0.499).abs() <= 1e-6
            && last.error_bar <= 1e-6
            && (report.probes[0] - 0.5).abs() < 1e-3
    );

    let mut run = Run::new(Problem::parse_with_files(Problem::normalize(LAYER)?, &[])?);
    run.keep_fields(true);
    loop {
        match run.step()? {
            Step::Progress(progress) => assert!(progress.fraction <= 1.0),
            Step::Cycle(cycle) => assert!(cycle.dofs <= cycle.total_dofs),
            Step::Done => break,
        }
    }
    let frame = run.frame(run.slabs().len() - 1).unwrap();
    assert!(frame.dimension == 1 && !frame.solution.is_empty() && Problem::parse("{}").is_err());
    let _: Option<String> = Problem::needed_file(LAYER)?;
    Ok(())
}
