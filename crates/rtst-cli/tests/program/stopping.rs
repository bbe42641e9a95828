//! Time limits, signals, and output that cannot be written.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::support::{Desk, LANES, Run};

const ENDLESS: &str = "solve many.json --method enumerate --gap 0 --json -o plan.json";

/// Subset sum over 60 even numbers with an odd target, which no enumeration gets through.
fn desk() -> Desk {
    let sizes: Vec<u64> = (0..60).map(|item| 2 * (500 + item * item)).collect();
    let target = (sizes.iter().sum::<u64>() / 2) | 1;
    let row = |factor, last| Vec::from_iter(sizes.iter().map(|size| factor * size).chain([last]));
    let instance = json!({
        "format": "rtst/1",
        "problem": {"type": "selection", "p": 61},
        "first_stage_costs": row(1, 9 * target),
        "uncertainty": {"type": "discrete", "scenarios": [row(2, 0), row(0, 2 * target)]},
    });
    let desk = Desk::new();
    desk.write("many.json", instance.to_string());
    desk
}

fn assert_stopped_with_a_plan(desk: &Desk, run: &Run, status: &str) {
    assert_eq!(run.status, Some(0), "{run:?}");
    let result: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(result["status"], status);
    assert!(result["lower_bound"].as_f64().unwrap() <= result["value"].as_f64().unwrap());
    desk.answer("verify many.json --plan plan.json");
}

#[test]
fn a_time_limit_gives_a_plan_that_passes_verify() {
    let desk = desk();
    let run = desk.run(&format!("{ENDLESS} --time-limit 0.5"));
    assert_stopped_with_a_plan(&desk, &run, "time_limit");
}

/// The program's `line` in a shell, where `$0` is the program.
fn in_shell(desk: &Desk, line: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", line, env!("CARGO_BIN_EXE_rtst")]).current_dir(desk.path(""));
    shell
}

fn started(mut command: Command) -> Child {
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn send(signal: &str, to: &Child) {
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", to.id())]).status().unwrap();
}

/// Waits until `search` shows a plan, and then sends it `signal`.
fn signalled(mut search: Child, signal: &str) -> Run {
    let mut lines = BufReader::new(search.stderr.take().unwrap()).lines().map(Result::unwrap);
    let progress = lines.find(|line| line.contains("best")).unwrap();
    assert!(progress.contains("bound") && progress.contains("gap"), "{progress}");
    send(signal, &search);
    search.wait_with_output().unwrap().into()
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_search_shows_its_progress_and_each_signal_keeps_its_plan() {
    let desk = desk();
    for signal in ["INT", "TERM", "HUP"] {
        // The tests themselves may run under `nohup`.
        let line = format!("exec env --default-signal=HUP \"$0\" {ENDLESS}");
        let run = signalled(started(in_shell(&desk, &line)), signal);
        assert_stopped_with_a_plan(&desk, &run, "interrupted");
    }
}

#[test]
#[cfg(unix)]
fn under_nohup_a_hangup_is_ignored() {
    let desk = desk();
    let line = format!("trap '' HUP; exec \"$0\" {ENDLESS} --time-limit 2");
    let run = signalled(started(in_shell(&desk, &line)), "HUP");
    assert_stopped_with_a_plan(&desk, &run, "time_limit");
}

#[test]
fn a_time_limit_cuts_short_a_read_that_never_ends() {
    let desk = Desk::new();
    let mut command = desk.command("solve - --time-limit 0.1 --json");
    command.stdin(Stdio::piped());
    let mut reader = started(command);
    let _open_input = reader.stdin.take();
    let run: Run = reader.wait_with_output().unwrap().into();
    assert!(run.status == Some(4) && run.err.contains("being read"), "{run:?}");
    let result: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!([&result["status"], &result["first_stage"]], [&json!("time_limit"), &Value::Null]);
}

#[test]
#[cfg(unix)]
fn a_write_that_is_stopped_leaves_no_hidden_file() {
    let desk = Desk::new();
    fs::create_dir(desk.path("out")).unwrap();
    let files = || Vec::from_iter(fs::read_dir(desk.path("out")).unwrap().map(Result::unwrap));
    let line = "generate selection hull --size 200000 --dimension 40 -o out/large.json.gz";
    let mut writer = started(desk.command(line));
    while files().is_empty() && writer.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    send("TERM", &writer);
    let is_complete = writer.wait().unwrap().success();
    assert!(files().iter().all(|file| file.file_name() == "large.json.gz"));
    assert!(!is_complete || files().len() == 1);
}

#[test]
#[cfg(target_os = "linux")]
fn a_stream_that_is_named_as_a_file_keeps_what_it_held() {
    let desk = Desk::new();
    for redirect in ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log"] {
        desk.write("log", "earlier\n");
        let run = in_shell(&desk, &format!("\"$0\" solve {LANES} -o {redirect}")).output().unwrap();
        assert!(run.status.success() && desk.read("log").starts_with("earlier\n{"), "{redirect}");
    }
}

#[test]
fn a_closed_pipe_is_an_error_and_no_panic() {
    let desk = Desk::new();
    for line in [&format!("solve {LANES}"), "convert stored/tree.json -o -", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run: Run = desk.command(line).stdout(writer).output().unwrap().into();
        assert!(run.status == Some(1) && run.err.contains("standard output"), "{run:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_the_answer_is_still_printed() {
    let run = Desk::new().run(&format!("solve {LANES} -o /dev/full"));
    assert!(run.status == Some(1) && run.err.contains("No space"), "{run:?}");
    assert!(run.out.contains("Worst-case total"));
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_half_way_leaves_the_old_file_and_nothing_else() {
    let desk = desk();
    fs::create_dir(desk.path("out")).unwrap();
    desk.write("out/plan.csv", "old");
    let capped =
        "trap '' XFSZ; ulimit -f 1; exec \"$0\" solve many.json --time-limit 0.5 -o out/plan.csv";
    let run: Run = in_shell(&desk, capped).output().unwrap().into();
    assert!(run.status == Some(1) && run.err.contains("plan.csv: cannot be written"), "{run:?}");
    assert_eq!(desk.read("out/plan.csv"), "old");
    assert_eq!(fs::read_dir(desk.path("out")).unwrap().count(), 1);
}

#[test]
fn an_input_or_an_older_plan_is_not_lost() {
    let desk = Desk::new();
    desk.refuses(&format!("solve {LANES} -o freight/../freight/lanes.csv"), 2, "is an input");
    let mut piped = desk.command("solve - --format csv --select 1 --budget 1 -o freight/lanes.csv");
    piped.stdin(fs::File::open(desk.path("freight/lanes.csv")).unwrap());
    let run: Run = piped.output().unwrap().into();
    assert!(run.status == Some(2) && run.err.contains("is an input"), "{run:?}");
    desk.refuses(&format!("solve {LANES} -o nowhere/plan.json"), 2, "folder");
    desk.write("plan.json", "old");
    desk.refuses("solve freight/lanes.csv --select 99 --budget 1 -o plan.json", 3, "not written");
    assert_eq!(desk.read("plan.json"), "old");
}
