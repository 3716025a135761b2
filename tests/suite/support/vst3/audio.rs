//! The host's audio thread.

use super::RATE_HZ;
use super::lists::{Changes, Events, Interruption};
use crate::support::sound::Sound;
use std::ptr::null_mut;
use vst3::Steinberg::Vst::Event_::EventTypes_;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{kResultOk, tresult};
use vst3::{ComPtr, ComWrapper};

/// An input without its time.
#[derive(Clone, Copy)]
pub enum Cue {
    Point(ParamID, ParamValue),
    NoteOn(NoteOnEvent),
    NoteOff(NoteOffEvent),
    Expression(NoteExpressionValueEvent),
    SysEx(&'static [u8]),
}

/// At MIDI's velocity 100, on the first channel.
pub fn note_on(key: i16, id: i32) -> NoteOnEvent {
    NoteOnEvent {
        channel: 0,
        pitch: key,
        tuning: 0.0,
        velocity: 100.0 / 127.0,
        length: 0,
        noteId: id,
    }
}

pub fn note_off(key: i16, id: i32) -> Cue {
    Cue::NoteOff(NoteOffEvent {
        channel: 0,
        pitch: key,
        velocity: 0.0,
        noteId: id,
        tuning: 0.0,
    })
}

pub fn expression(id: i32, kind: NoteExpressionTypeID, value: f64) -> Cue {
    Cue::Expression(NoteExpressionValueEvent {
        typeId: kind,
        noteId: id,
        value,
    })
}

pub struct Audio {
    processor: ComPtr<IAudioProcessor>,
    block: usize,
    /// Each value that the plugin has reported, with its id and its frame in its block.
    pub reports: Vec<(ParamID, i32, ParamValue)>,
    /// Those of the last block.
    pub silence_flags: u64,
    /// For the middle of the next block.
    pub interruption: Option<Interruption>,
}

impl Audio {
    pub(super) fn new(processor: ComPtr<IAudioProcessor>, block: usize) -> Self {
        Self {
            processor,
            block,
            reports: Vec::new(),
            silence_flags: 0,
            interruption: None,
        }
    }

    /// Plays on for `seconds`. The cues' times are in seconds from now.
    pub fn play(&mut self, cues: &[(f64, Cue)], seconds: f64) -> Sound {
        let frame = |time_s: f64| (time_s * RATE_HZ).round() as usize;
        // A sample that the plugin fails to write stays plain to see.
        let mut sides = [(); 2].map(|()| vec![f32::NAN; frame(seconds)]);
        for start in (0..frame(seconds)).step_by(self.block) {
            let frames = self.block.min(frame(seconds) - start);
            let due = cues
                .iter()
                .map(|&(time_s, cue)| (frame(time_s) as i32 - start as i32, cue));
            let due: Vec<_> = due
                .filter(|(offset, _)| (0..frames as i32).contains(offset))
                .collect();
            let mut channels = sides.each_mut().map(|side| side[start..].as_mut_ptr());
            assert_eq!(self.process(&due, frames, Some(&mut channels)), kResultOk);
        }
        Sound(measure::Sound {
            sides,
            rate_hz: RATE_HZ,
        })
    }

    /// One call, with the cues in the order given. `None` is a bus of two channels and no pointers.
    pub fn process(
        &mut self,
        cues: &[(i32, Cue)],
        frames: usize,
        channels: Option<&mut [*mut f32]>,
    ) -> tresult {
        let mut points = Vec::new();
        let mut events = Vec::new();
        for &(offset, cue) in cues {
            let (kind, body) = match cue {
                Cue::Point(id, value) => {
                    points.push((id, offset, value));
                    continue;
                }
                Cue::NoteOn(noteOn) => (EventTypes_::kNoteOnEvent, Event__type0 { noteOn }),
                Cue::NoteOff(noteOff) => (EventTypes_::kNoteOffEvent, Event__type0 { noteOff }),
                Cue::SysEx(bytes) => {
                    let data = DataEvent {
                        size: bytes.len() as u32,
                        r#type: DataEvent_::DataTypes_::kMidiSysEx as u32,
                        bytes: bytes.as_ptr(),
                    };
                    (EventTypes_::kDataEvent, Event__type0 { data })
                }
                Cue::Expression(noteExpressionValue) => (
                    EventTypes_::kNoteExpressionValueEvent,
                    Event__type0 {
                        noteExpressionValue,
                    },
                ),
            };
            events.push(Event {
                busIndex: 0,
                sampleOffset: offset,
                ppqPosition: 0.0,
                flags: 0,
                r#type: kind as u16,
                __field0: body,
            });
        }
        let events = ComWrapper::new(Events {
            list: events,
            interruption: self.interruption.take(),
        });
        let changes = ComWrapper::new(Changes::of(&points));
        let reports = ComWrapper::new(Changes::for_reports());
        let mut bus = AudioBusBuffers {
            numChannels: channels
                .as_ref()
                .map_or(2, |channels| channels.len() as i32),
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 {
                channelBuffers32: channels.map_or(null_mut(), <[_]>::as_mut_ptr),
            },
        };
        let mut data = ProcessData {
            processMode: ProcessModes_::kRealtime as i32,
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as i32,
            numSamples: frames as i32,
            numInputs: 0,
            numOutputs: 1,
            inputs: null_mut(),
            outputs: &mut bus,
            inputParameterChanges: changes.as_com_ref().unwrap().as_ptr(),
            outputParameterChanges: reports.as_com_ref().unwrap().as_ptr(),
            inputEvents: events.as_com_ref().unwrap().as_ptr(),
            outputEvents: null_mut(),
            processContext: null_mut(),
        };
        let result = strictly(|| unsafe { self.processor.process(&mut data) });
        self.reports.extend(reports.points());
        self.silence_flags = bus.silenceFlags;
        result
    }
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn strictly(process: impl FnOnce() -> tresult) -> tresult {
    let (result, offences) = crate::support::watch::watch(process);
    assert_eq!(offences, Default::default(), "in `process`");
    result
}

#[cfg(not(all(target_os = "linux", target_arch = "x86_64")))]
fn strictly(process: impl FnOnce() -> tresult) -> tresult {
    process()
}
