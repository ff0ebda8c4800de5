//! Solves a problem file natively and prints a row for each cycle, or with `--json` the result.
//!
//!     cargo run --release --example solve problems/hump.json

use goalmesh::{Problem, Run, Step};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("give the path of a problem file")?;
    let problem = Problem::open(path)?;
    if std::env::args().any(|argument| argument == "--json") {
        println!("{}", serde_json::to_string(&goalmesh::solve(problem)?)?);
        return Ok(());
    }
    let mut run = Run::new(problem);
    println!(
        "cycle     dofs steps  all dofs         goal   estimate    in time  error bar      error effect.     var seconds"
    );
    loop {
        match run.step()? {
            Step::Progress(_) => {}
            Step::Cycle(cycle) => {
                let known = |value: Option<f64>| value.unwrap_or(f64::NAN);
                print!(
                    "{:5} {:8} {:5} {:9} {:12.8}",
                    cycle.cycle,
                    cycle.dofs,
                    cycle.steps,
                    cycle.total_dofs,
                    known(cycle.goal)
                );
                for error in [cycle.estimate, cycle.estimate_time, cycle.error_bar, known(cycle.error)] {
                    print!(" {error:10.2e}");
                }
                println!(
                    " {:7.3} {:7.4} {:7.2}",
                    known(cycle.effectivity),
                    cycle.max - cycle.min,
                    cycle.seconds
                );
            }
            Step::Done => break,
        }
    }
    let report = run.report();
    println!("{:?} {}", report.stopped, report.message.unwrap_or_default());
    Ok(())
}
