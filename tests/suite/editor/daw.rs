//! A host of either format, as far as an editor meets it.
#![allow(unsafe_code)]

use crate::support::rig::Rig;
use crate::support::vst3::{self as strict, Audio, Call, Cue, ask};
use dsp_core::{Instrument, Param};
use std::ffi::c_void;
use test_host::Request;
use vst3::ComPtr;
use vst3::Steinberg::*;

/// The sound that one turn of the host's loop makes.
const TURN_S: f64 = 0.01;
const PLATFORM: FIDString = if cfg!(windows) {
    kPlatformTypeHWND
} else {
    kPlatformTypeX11EmbedWindowID
};

pub trait Daw {
    /// An instance whose editor is ready to be shown. `scale` is what the host suggests.
    fn prepare(scale: Option<f32>) -> Self;
    /// The size that the editor tells the host.
    fn told_size(&mut self) -> [u32; 2];
    fn show_in(&mut self, window: *mut c_void);
    /// Closes the editor, and makes it ready to be shown again.
    fn close(&mut self);
    /// The size that the editor allows for a frame that was dragged to `size`. It then gets that.
    fn drag_to(&mut self, size: [u32; 2]) -> [u32; 2];
    /// The level of a new note, in dB.
    fn note_level(&mut self) -> f64;
    /// One turn of the host's loop. It gives the size that the editor has asked for, if any.
    fn turn(&mut self) -> Option<[u32; 2]>;
    /// Plays a note and moves Tension, in the next turn.
    #[cfg_attr(not(target_os = "linux"), expect(dead_code))]
    fn play(&mut self, tension: f32);
    fn shown(&mut self, param: Param) -> String;
    fn is_dirty(&self) -> bool;
}

pub struct Vst3 {
    pub view: ComPtr<IPlugView>,
    /// A test may take it away to another thread.
    pub audio: Option<Audio>,
    pub plugin: strict::Plugin,
    pub calls: Vec<Call>,
    /// For the next turn.
    pub cues: Vec<(f64, Cue)>,
}

impl Vst3 {
    pub fn suggest_scale(&self, scale: f32) {
        let scaling = self.view.cast::<IPlugViewContentScaleSupport>().unwrap();
        unsafe { scaling.setContentScaleFactor(scale) };
    }
}

impl Daw for Vst3 {
    fn prepare(scale: Option<f32>) -> Self {
        let plugin = strict::Plugin::new();
        let view = unsafe {
            ComPtr::from_raw(Vst::IEditControllerTrait::createView(
                &plugin.controller,
                c"editor".as_ptr(),
            ))
        }
        .unwrap();
        unsafe { view.setFrame(plugin.host.as_com_ref().unwrap().as_ptr()) };
        let daw = Self {
            view,
            audio: Some(plugin.start(512)),
            plugin,
            calls: Vec::new(),
            cues: Vec::new(),
        };
        if let Some(scale) = scale {
            daw.suggest_scale(scale);
        }
        daw
    }

    fn told_size(&mut self) -> [u32; 2] {
        let rect = ask(|out| unsafe { self.view.getSize(out) });
        [rect.right - rect.left, rect.bottom - rect.top].map(|side| side as u32)
    }

    fn show_in(&mut self, window: *mut c_void) {
        assert_eq!(unsafe { self.view.attached(window, PLATFORM) }, kResultOk);
        let calls = self.plugin.host.take_calls();
        assert_eq!(calls, [], "some hosts are not ready within `attached`");
    }

    fn close(&mut self) {
        assert_eq!(unsafe { self.view.removed() }, kResultOk);
    }

    fn drag_to(&mut self, [width, height]: [u32; 2]) -> [u32; 2] {
        let mut rect = ViewRect {
            left: 0,
            top: 0,
            right: width as i32,
            bottom: height as i32,
        };
        assert_eq!(unsafe { self.view.checkSizeConstraint(&mut rect) }, 0);
        assert_eq!(unsafe { self.view.onSize(&mut rect) }, kResultOk);
        [rect.right as u32, rect.bottom as u32]
    }

    fn note_level(&mut self) -> f64 {
        let note = (0.0, Cue::NoteOn(strict::note_on(60, -1)));
        let audio = self.audio.as_mut().unwrap();
        audio.play(&[note], 0.1).level(0.0..0.1)
    }

    fn turn(&mut self) -> Option<[u32; 2]> {
        self.plugin.host.run_loop();
        let mut size = None;
        for call in self.plugin.host.take_calls() {
            match call {
                Call::Edit(id, value) => self.cues.push((0.0, Cue::Point(id, value))),
                Call::Resize(new) => size = Some(new),
                _ => {}
            }
            self.calls.push(call);
        }
        if let Some(audio) = &mut self.audio {
            audio.play(&std::mem::take(&mut self.cues), TURN_S);
        }
        size
    }

    fn play(&mut self, tension: f32) {
        self.cues.push((0.0, Cue::NoteOn(strict::note_on(48, -1))));
        self.cues
            .push((0.0, self.plugin.point(Param::Tension, tension)));
    }

    fn shown(&mut self, param: Param) -> String {
        self.plugin.shown(param)
    }

    fn is_dirty(&self) -> bool {
        self.calls.contains(&Call::Dirty)
    }
}

impl Drop for Vst3 {
    fn drop(&mut self) {
        unsafe {
            self.view.removed();
            self.view.setFrame(std::ptr::null_mut());
        }
    }
}

pub struct Clap {
    rig: Rig,
    cues: Vec<(f64, test_host::Cue)>,
    is_dirty: bool,
}

impl Daw for Clap {
    fn prepare(scale: Option<f32>) -> Self {
        let mut rig = Rig::of(Instrument::Shamisen);
        let editor = rig.plugin.editor().unwrap();
        editor.create().unwrap();
        if let Some(scale) = scale {
            editor.set_scale(scale.into()).unwrap();
        }
        Self {
            rig,
            cues: Vec::new(),
            is_dirty: false,
        }
    }

    fn told_size(&mut self) -> [u32; 2] {
        self.rig.plugin.editor().unwrap().size().unwrap()
    }

    fn show_in(&mut self, window: *mut c_void) {
        unsafe { self.rig.plugin.editor().unwrap().show_in(window) }.unwrap();
    }

    fn close(&mut self) {
        let editor = self.rig.plugin.editor().unwrap();
        editor.destroy();
        editor.create().unwrap();
    }

    fn drag_to(&mut self, size: [u32; 2]) -> [u32; 2] {
        self.rig.plugin.editor().unwrap().drag_to(size).unwrap()
    }

    fn note_level(&mut self) -> f64 {
        let note = (0.0, test_host::Cue::Midi([0x90, 60, 100]));
        self.rig.play(&[note], 0.1).level(0.0..0.1)
    }

    fn turn(&mut self) -> Option<[u32; 2]> {
        self.rig.play(&std::mem::take(&mut self.cues), TURN_S);
        self.rig.plugin.idle();
        let mut size = None;
        for request in self.rig.plugin.take_requests() {
            match request {
                Request::Resize(new) => size = Some(new),
                Request::Closed => panic!("the editor says that it has closed"),
                Request::MarkDirty { is_on_main_thread } => {
                    assert!(is_on_main_thread);
                    self.is_dirty = true;
                }
            }
        }
        size
    }

    fn play(&mut self, tension: f32) {
        self.cues.push((0.0, test_host::Cue::Midi([0x90, 48, 100])));
        self.cues.push((0.0, self.rig.set(Param::Tension, tension)));
    }

    fn shown(&mut self, param: Param) -> String {
        self.rig.shown(param)
    }

    fn is_dirty(&self) -> bool {
        self.is_dirty
    }
}

impl Drop for Clap {
    fn drop(&mut self) {
        self.rig.plugin.editor().unwrap().destroy();
    }
}

/// Makes two tests of a function that is generic over the [`Daw`], each on this screen.
macro_rules! in_both_formats {
    ($test:ident, $screen:expr) => {
        in_both_formats!($test, $test, $screen);
    };
    ($name:ident, $test:ident, $screen:expr) => {
        mod $name {
            use super::*;
            use $crate::editor::daw::{Clap, Vst3};
            use $crate::support::screen::on_screen;

            #[test]
            fn vst3() {
                on_screen($screen, $test::<Vst3>);
            }

            #[test]
            fn clap() {
                on_screen($screen, $test::<Clap>);
            }
        }
    };
}

pub(super) use in_both_formats;
