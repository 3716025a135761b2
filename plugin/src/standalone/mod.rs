//! The standalone program: the plugin in a window of its own, with audio out and MIDI in.

mod memory;

use crate::editor::ON_OPEN;
use crate::formats::clap::Tautline;
use crate::preferences::SettingsFolder;
use crate::shared::Shared;
use clap::{Parser, ValueEnum};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::prelude::*;

/// nice-plug's name for this system's own audio.
const SYSTEM: &str = cfg_select! {
    target_os = "macos" => "core-audio",
    windows => "wasapi",
    _ => "alsa",
};
/// One of them suits every sound card.
const RATES_HZ: [u32; 2] = [48_000, 44_100];
/// What a shell reports for a program that Ctrl-C ends.
const INTERRUPTED: i32 = 130;

const NO_AUDIO: &str = "No audio device could be opened, so you will see the instrument but not hear it. Connect one or \
    start JACK, and start Tautline again. The command “tautline render -o demo.wav” needs none.";

/// Whether no audio device could be opened.
static LACKS_AUDIO: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Backend {
    /// The system's audio, or else JACK, or else none
    Auto,
    /// ALSA, Core Audio or WASAPI
    System,
    /// A JACK server that is running
    Jack,
    /// No audio and no MIDI
    Dummy,
}

/// Play Tautline without a host.
///
/// Without options, it takes those with which it last played.
#[derive(Parser)]
#[command(name = "tautline-standalone", version)]
struct Options {
    /// Where the sound goes
    #[arg(long, value_enum, default_value = "auto")]
    backend: Backend,
    /// The system's audio device, if not its default; "" lists them
    #[arg(long, value_name = "NAME")]
    output_device: Option<String>,
    /// The MIDI device or JACK port, if not the first device; "" lists the devices
    #[arg(long, value_name = "NAME")]
    midi_input: Option<String>,
    /// The sample rate, if not 48000 or else 44100; JACK sets its own
    #[arg(long, value_name = "HZ", value_parser = clap::value_parser!(u32).range(8_000..=768_000))]
    rate: Option<u32>,
    /// Frames in a block: fewer answer sooner, and may crackle; JACK sets its own
    #[arg(long, value_name = "FRAMES", default_value_t = 512, value_parser = clap::value_parser!(u32).range(16..=8192))]
    block: u32,
}

impl Options {
    /// Plays until the window closes. False means that the backend did not open, and it has logged why.
    fn play(&self, backend: &str, rate_hz: u32, extra: &[(&str, &Option<String>)]) -> bool {
        let fixed = format!(
            "tautline-standalone --backend={backend} --sample-rate={rate_hz} --period-size={}",
            self.block
        );
        let extra = extra
            .iter()
            .filter_map(|(flag, value)| Some(format!("--{flag}={}", value.as_ref()?)));
        nice_plug::wrapper::standalone::nice_export_standalone_with_args::<Tautline, _>(
            fixed.split(' ').map(String::from).chain(extra),
        )
    }

    fn play_on_system(&self) -> bool {
        let midi_input = self.midi_input.clone().or_else(first_midi_input);
        let extra = [
            ("output-device", &self.output_device),
            ("midi-input", &midi_input),
        ];
        self.rate
            .map_or(RATES_HZ.to_vec(), |rate_hz| vec![rate_hz])
            .into_iter()
            .any(|rate_hz| self.play(SYSTEM, rate_hz, &extra))
    }

    fn play_on_jack(&self) -> bool {
        self.play(
            "jack",
            RATES_HZ[0],
            &[("connect-jack-midi-input", &self.midi_input)],
        )
    }

    fn play_in_silence(&self) -> bool {
        self.play("dummy", self.rate.unwrap_or(RATES_HZ[0]), &[])
    }

    /// Plays on a device that these options allow.
    fn play_aloud(&self) -> bool {
        match self.backend {
            Backend::System => self.play_on_system(),
            Backend::Jack => self.play_on_jack(),
            Backend::Dummy => false,
            // A device that was asked for by name is not passed over.
            Backend::Auto if self.output_device.is_some() => self.play_on_system(),
            Backend::Auto => self.play_on_system() || self.play_on_jack(),
        }
    }

    fn names_a_device(&self) -> bool {
        self.backend != Backend::Auto || self.output_device.is_some() || self.midi_input.is_some()
    }
}

/// The first MIDI device that is not ALSA's own loop.
fn first_midi_input() -> Option<String> {
    let input = midir::MidiInput::new("Tautline").ok();
    let names = input.iter().flat_map(|input| {
        input
            .ports()
            .into_iter()
            .filter_map(|port| input.port_name(&port).ok())
    });
    let name = names
        .into_iter()
        .find(|name| !name.starts_with("Midi Through"));
    eprintln!(
        "MIDI input: {}",
        name.as_deref()
            .unwrap_or("no device found; the keyboard in the window still plays")
    );
    name
}

/// This process's options, as they were typed.
fn arguments() -> Vec<String> {
    let words = std::env::args_os().skip(1);
    words.map(|word| word.to_string_lossy().into()).collect()
}

/// Plays with the last run's options, if there were any and this one has none.
fn play_as_before() -> bool {
    let before = SettingsFolder::of_user().read().unwrap_or_default();
    let words = before.standalone_options;
    if words.is_empty() || !arguments().is_empty() {
        return false;
    }
    eprintln!("Options of the last run: {}", words.join(" "));
    let program = ["tautline-standalone".to_owned()];
    let options = Options::try_parse_from(program.into_iter().chain(words));
    let has_played = options.is_ok_and(|options| options.play_aloud());
    if !has_played {
        eprintln!("They do not work now, so the usual devices are tried.");
    }
    has_played
}

/// As the window opens, by which time the audio has. It gives what the window has to say.
fn on_open(shared: &Arc<Shared>) -> Option<String> {
    let folder = SettingsFolder::of_user();
    let mut remarks = Vec::new();
    let words = arguments();
    if LACKS_AUDIO.load(Relaxed) {
        remarks.push(NO_AUDIO.into());
    } else if !words.is_empty() && Options::parse().backend != Backend::Dummy {
        let kept = folder.update(|preferences| preferences.standalone_options = words);
        remarks.extend(
            kept.err()
                .map(|error| format!("The options were not kept: {error:#}.")),
        );
    }
    let restored = memory::begin(shared, &folder).err();
    remarks.extend(restored.map(|error| format!("The last sound did not open: {error:#}.")));
    (!remarks.is_empty()).then(|| remarks.join("\n"))
}

/// Runs the standalone program with this process's arguments.
pub fn run_standalone() -> ExitCode {
    let options = Options::parse();
    // nice-plug's own handler swallows Ctrl-C while a window is open. Its complaint that ours came first is not shown.
    let _ = ctrlc::set_handler(|| {
        memory::save();
        std::process::exit(INTERRUPTED)
    });
    let shown = Targets::new()
        .with_default(LevelFilter::WARN)
        .with_target("nice_plug::wrapper::standalone::wrapper", LevelFilter::OFF);
    let log = tracing_subscriber::fmt::layer()
        .without_time()
        .with_target(false)
        .with_level(false)
        .with_writer(std::io::stderr);
    tracing_subscriber::registry().with(log).with(shown).init();

    ON_OPEN.get_or_init(|| on_open);
    let mut has_played = play_as_before() || options.play_aloud();
    if !has_played && !options.names_a_device() {
        eprintln!("\n{NO_AUDIO}");
        LACKS_AUDIO.store(true, Relaxed);
    }
    if options.backend == Backend::Dummy || LACKS_AUDIO.load(Relaxed) {
        has_played = options.play_in_silence();
    }
    memory::save();
    if has_played {
        return ExitCode::SUCCESS;
    }
    eprintln!(
        "\nerror: the audio or MIDI device did not open, for the reason above. Without options, Tautline tries all that it finds."
    );
    ExitCode::FAILURE
}
