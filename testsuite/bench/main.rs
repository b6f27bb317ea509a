//! The benchmark: `cargo bench`, or `cargo bench -- SECTION...` for some of the sections below.
//! It times whole cold processes, in turn, and prints medians. Memory needs GNU `time`.

#[path = "../ghc.rs"]
mod ghc;
#[path = "../shapes.rs"]
mod shapes;
mod work;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const TYRS: &str = env!("CARGO_BIN_EXE_tyrs");
type Section = (&'static str, fn(&Path));
const SECTIONS: [Section; 7] = [
    ("phases", phases),
    ("peers", peers),
    ("imports", imports),
    ("growth", growth),
    ("cores", cores),
    ("hostile", hostile),
    ("folder", folder),
];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n{name}");
            section(tempfile::Builder::new().prefix("tyrs-bench").tempdir().unwrap().path());
        }
    }
}

/// A command line, the folder to run it in, and the threads that it may use.
struct Job<'a> {
    words: Vec<&'a str>,
    folder: &'a Path,
    threads: usize,
}

impl<'a> Job<'a> {
    fn new(folder: &'a Path, words: &[&'a str]) -> Self {
        Self { words: words.to_vec(), folder, threads: 0 }
    }

    fn command(&self, prefix: &[&str]) -> Command {
        let words = [prefix, &self.words].concat();
        let mut command = Command::new(words[0]);
        command
            .args(&words[1..])
            .current_dir(self.folder)
            .env("RAYON_NUM_THREADS", self.threads.to_string());
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        command
    }

    /// The exit code, if the program is installed.
    fn code(&self) -> Option<i32> {
        self.command(&[]).status().ok()?.code()
    }

    fn milliseconds(&self) -> f64 {
        let start = Instant::now();
        self.code();
        milliseconds(start.elapsed())
    }

    fn megabytes(&self) -> f64 {
        let log = tempfile::NamedTempFile::new().unwrap();
        let ran = self.command(&["time", "-f", "%M", "-o", log.path().to_str().unwrap()]).status();
        let text = ran.and_then(|_| fs::read_to_string(log.path())).unwrap_or_default();
        text.lines()
            .last()
            .and_then(|line| line.parse::<f64>().ok())
            .map_or(f64::NAN, |kilobytes| kilobytes / 1024.0)
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn medians(jobs: &[Job], runs: usize) -> Vec<f64> {
    let rounds: Vec<Vec<f64>> =
        (0..runs).map(|_| jobs.iter().map(Job::milliseconds).collect()).collect();
    (0..jobs.len()).map(|job| median(rounds.iter().map(|round| round[job]).collect())).collect()
}

fn phases(_: &Path) {
    let text = work::module(100_000);
    let rounds: Vec<_> = (0..7).map(|_| tyrs::internal::phase_times(&text)).collect();
    for (index, (name, _)) in rounds[0].iter().enumerate() {
        println!(
            "  {name:14} {:6.1} ms for 100,000 lines",
            median(rounds.iter().map(|round| milliseconds(round[index].1)).collect())
        );
    }
}

fn peers(scratch: &Path) {
    let ghc = ghc::Ghc::find("timing GHC");
    let ghc: Option<Vec<&str>> = ghc.as_ref().map(|ghc| {
        ghc.words.iter().map(String::as_str).chain(["-v0", "-w", "-fno-code", "Main.hs"]).collect()
    });
    for (label, size) in [("100 lines", 130), ("4,000 lines", 4_000), ("40 modules", 0)] {
        match size {
            0 => work::write_project(scratch, 40, |number| number / 2),
            _ => fs::write(scratch.join("Main.hs"), work::module(size)).unwrap(),
        }
        let commands: [Option<&[&str]>; 3] =
            [Some(&[TYRS, "check", "Main.hs"]), ghc.as_deref(), Some(&["hugs", "Main.hs"])];
        let jobs: Vec<Job> = commands
            .iter()
            .flatten()
            .map(|words| Job::new(scratch, words))
            .filter(|job| job.code() == Some(0))
            .collect();
        assert_eq!(jobs[0].words[0], TYRS, "the work is well typed");
        let times = medians(&jobs, 5);
        print!("  {label:12} tyrs {:.1} ms, {:.0} MB", times[0], jobs[0].megabytes());
        for (job, time) in jobs.iter().zip(&times).skip(1) {
            print!(
                "; {} {time:.0} ms ({:.0}x), {:.0} MB",
                job.words[0],
                time / times[0],
                job.megabytes()
            );
        }
        println!();
    }
}

fn imports(scratch: &Path) {
    let plain = work::module(130);
    let more = "import qualified Data.Map as Map\nimport qualified Data.Text as Text\nimport Control.Monad.State\nimport";
    let uses = "count word = modify (Map.insertWith (+) (Text.pack word) 1)\n";
    fs::write(scratch.join("plain.hs"), &plain).unwrap();
    fs::write(scratch.join("more.hs"), plain.replacen("import", more, 1) + uses).unwrap();
    let times = medians(
        &["plain.hs", "more.hs"].map(|file| Job::new(scratch, &[TYRS, "check", file])),
        201,
    );
    println!(
        "  Data.Map, Data.Text and Control.Monad.State add {:.2} ms to {:.2} ms",
        times[1] - times[0],
        times[0]
    );
}

fn growth(scratch: &Path) {
    let ordinary: [shapes::Shape; 2] =
        [("module", work::module), ("one in ten wrong", work::faulty_module)];
    for (name, text) in ordinary.into_iter().chain(shapes::LONG) {
        let jobs = [("small.hs", 10_000), ("large.hs", 100_000)].map(|(file, size)| {
            fs::write(scratch.join(file), text(size)).unwrap();
            Job::new(scratch, &[TYRS, "check", file])
        });
        assert_eq!(jobs[1].code(), Some(i32::from(name.contains("wrong"))), "{name}");
        let times = medians(&jobs, 5);
        println!(
            "  {name:18} {:6.1} ms -> {:6.1} ms ({:4.1}x), {:.0} MB",
            times[0],
            times[1],
            times[1] / times[0],
            jobs[1].megabytes()
        );
    }
}

fn cores(scratch: &Path) {
    let (files, wide) = (scratch.join("files"), scratch.join("wide"));
    fs::create_dir(&files).unwrap();
    (0..2_000).for_each(|number| {
        fs::write(files.join(format!("{number}.hs")), work::module(130)).unwrap()
    });
    work::write_project(&wide, 800, |_| 0);
    for (label, folder, path) in [("2,000 files", &files, "."), ("800 modules", &wide, "Main.hs")] {
        let times = medians(
            &[1, 2].map(|threads| Job { threads, ..Job::new(folder, &[TYRS, "check", path]) }),
            7,
        );
        println!(
            "  {label}: one core {:.0} ms, two {:.0} ms ({:.2}x)",
            times[0],
            times[1],
            times[0] / times[1]
        );
    }
}

fn hostile(scratch: &Path) {
    let commands: [&[&str]; 5] =
        [&["check"], &["infer"], &["explain", "value"], &["trs"], &["rewrite", "value"]];
    let long = shapes::LONG.map(|shape| (shape, 100_000, ""));
    for ((name, text), size, _) in shapes::HOSTILE.into_iter().chain(long) {
        fs::write(scratch.join("a.hs"), text(size)).unwrap();
        print!("  {name:19}");
        for words in commands {
            let job = Job::new(scratch, &[&[TYRS, words[0], "a.hs"], &words[1..]].concat());
            let code = job.code().map_or("signal".to_owned(), |code| code.to_string());
            print!(
                " | {} {code}: {:4.0} ms {:3.0} MB",
                words[0],
                job.milliseconds(),
                job.megabytes()
            );
        }
        println!();
    }
}

/// 5,000 files, good and bad, against the largest of them alone.
fn folder(scratch: &Path) {
    let good = work::module(130);
    let hostile: Vec<String> =
        shapes::HOSTILE.iter().map(|((_, text), size, _)| text(*size)).collect();
    for number in 0..5_000 {
        let bytes: Vec<u8> = match number % 10 {
            _ if number % 250 == 0 => hostile[number / 250 % hostile.len()].clone().into(),
            1 => work::faulty_module(130).into(),
            2 => good.as_bytes()[..number % good.len()].into(),
            3 => good.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            4 => (0..2_000).map(|index| (index * number / 7) as u8).collect(),
            5 => good.replace('"', "”").into(),
            _ => good.replace("Queue", &format!("Queue{number}x")).into(),
        };
        fs::write(scratch.join(format!("{number:04}.hs")), bytes).unwrap();
    }
    let all = Job::new(scratch, &[TYRS, "check", "--format", "json", "."]);
    let reports = all
        .command(&[])
        .stdout(Stdio::piped())
        .output()
        .unwrap()
        .stdout
        .iter()
        .filter(|&&byte| byte == b'\n')
        .count();
    let alone = |index: usize| {
        Job::new(scratch, &[TYRS, "check", &format!("{:04}.hs", index * 250)]).megabytes()
    };
    let largest = (0..hostile.len()).map(alone).fold(0.0, f64::max);
    println!(
        "  {reports} reports in {:.0} ms and {:.0} MB; the largest file alone takes {largest:.0} MB",
        all.milliseconds(),
        all.megabytes()
    );
}
