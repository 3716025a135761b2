//! The presets: their bar in the header, their browser, and what can be done to them.

mod bar;
mod browser;
mod command;
mod filter;
mod housekeeping;
mod row;
mod set_list;

use super::canvas::Canvas;
use super::controls::Controls;
use super::notice::Notice;
use super::tuning_menu;
use crate::files;
use crate::preferences::{Preferences, SettingsFolder};
use crate::preset::{self, Library, MOST_PROGRAMS, Preset, Program, plain_name};
use anyhow::{Result, anyhow};
use browser::Browser;
use command::Command;
use dsp_core::{Param, Settings};
use egui::Rect;
use housekeeping::Question;
use std::io;
use std::path::{Path, PathBuf};

/// Less than this share of a knob is the rounding of a file or a host, and no edit.
const SAME: f32 = 2e-4;

/// All that the browser can list.
#[derive(Default)]
struct Catalogue {
    library: Library,
    deleted: Vec<Preset>,
    preferences: Preferences,
}

impl Catalogue {
    fn is_favourite(&self, preset: &Preset) -> bool {
        let names = match preset.path {
            Some(_) => &self.preferences.own_favourites,
            None => &self.preferences.favourites,
        };
        names.contains(&preset.name)
    }
}

pub struct Presets {
    folder: Result<PathBuf>,
    settings: SettingsFolder,
    /// Shows a folder in the system's file manager.
    pub reveal: fn(&Path) -> io::Result<()>,
    catalogue: Catalogue,
    /// The preset last loaded or saved, which may be a file from anywhere.
    loaded: Option<Preset>,
    browser: Option<Browser>,
    question: Option<Question>,
}

fn is_same(one: &Settings, other: &Settings) -> bool {
    let apart = |param: Param| {
        param.spec().to_fraction(one.get(param)) - param.spec().to_fraction(other.get(param))
    };
    Param::ALL.iter().all(|&param| apart(param).abs() < SAME)
}

/// Whether loading `preset` would change nothing.
fn is_intact(controls: &Controls, preset: &Preset) -> bool {
    let settings = controls.settings();
    let mut tuning = preset.tuning.iter();
    is_same(&preset.settings(&settings), &settings)
        && tuning.all(|tuning| *tuning == controls.shared.tuning())
}

/// The name of the preset that the sound came from. A new instance has a plain sound.
fn current_name(controls: &Controls) -> String {
    Some(controls.shared.preset_name())
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| plain_name(controls.settings().instrument()))
}

/// Adds `preset` to the end of the set list.
fn enlist(controls: &mut Controls, preset: &Preset) {
    let mut set_list = controls.shared.set_list();
    let number = set_list.len();
    if number >= MOST_PROGRAMS {
        return controls.complain(format!(
            "The set list is full: it holds {MOST_PROGRAMS} presets."
        ));
    }
    set_list.push(Program::new(preset, None));
    controls.shared.replace_set_list(set_list);
    let text = format!("{} is program {number} of the set list.", preset.name);
    controls.notice = Some(Notice::Done(text));
}

impl Presets {
    pub fn new(folder: Result<PathBuf>, settings: SettingsFolder) -> Self {
        let mut presets = Self {
            folder,
            settings,
            reveal: |folder| open::that_detached(folder),
            catalogue: Catalogue::default(),
            loaded: None,
            browser: None,
            question: None,
        };
        presets.rescan();
        presets
    }

    pub fn is_browsing(&self) -> bool {
        self.browser.is_some()
    }

    pub fn close_browser(&mut self) {
        self.browser = None;
    }

    /// Shows the browser in `rect`, if it is open.
    pub fn browse(&mut self, canvas: &mut Canvas, controls: &mut Controls, rect: Rect) {
        let current = self.current(controls).cloned();
        let Some(browser) = &mut self.browser else {
            return;
        };
        for command in browser.show(canvas, rect, &self.catalogue, current.as_ref(), controls) {
            match command {
                Command::Load(preset) => self.load(controls, preset),
                Command::Open(typed) => {
                    let base = self.folder.as_deref().unwrap_or(Path::new(""));
                    self.open(controls, &files::typed_path(base, &typed));
                    self.browser.take_if(|_| controls.notice.is_none());
                }
                Command::Star(preset) => self.star(controls, &preset),
                Command::Enlist(preset) => enlist(controls, &preset),
                Command::Play(Program { preset, root }) => {
                    controls.load_on_root(self.loaded.insert(preset), root)
                }
                Command::Rearrange(number, change) => {
                    let mut set_list = controls.shared.set_list();
                    change.apply(&mut set_list, number);
                    controls.shared.replace_set_list(set_list);
                }
                Command::Rename(preset) => self.question = Some(Question::rename(preset)),
                Command::Delete(preset) => self.delete(controls, &preset),
                Command::Restore(path) => self.restore(controls, &path),
                Command::Complain(text) => controls.complain(text),
                Command::ShowFolder => self.show_folder(controls),
                Command::Close => self.browser = None,
            }
            canvas.ui.ctx().request_repaint();
        }
    }

    /// Opens a preset, a scale or a mapping from anywhere.
    pub fn open(&mut self, controls: &mut Controls, path: &Path) {
        if files::has_extension(path, "toml") {
            self.load_file(controls, path);
        } else if !tuning_menu::open(controls, path) {
            controls.complain(format!(
                "Nothing was opened: {} is no preset (.toml), scale (.scl, .ascl, .tun) or mapping (.kbm).",
                path.display()
            ));
        }
    }

    fn folder(&self) -> Result<&Path> {
        self.folder.as_deref().map_err(|error| anyhow!("{error:#}"))
    }

    fn rescan(&mut self) {
        let folder = self.folder.as_deref().ok();
        self.catalogue = Catalogue {
            library: Library::scan(folder),
            deleted: folder.map(preset::deleted).unwrap_or_default(),
            // Giving a star tells what is wrong with a file that cannot be read.
            preferences: self.settings.read().unwrap_or_default(),
        };
    }

    /// The preset that the sound came from. The last one loaded tells namesakes apart.
    fn current(&self, controls: &Controls) -> Option<&Preset> {
        let name = current_name(controls);
        let loaded_path = self.loaded.as_ref().and_then(|loaded| loaded.path.as_ref());
        let known = self.loaded.iter().chain(&self.catalogue.library.presets);
        known
            .filter(|preset| preset.name == name)
            .max_by_key(|preset| {
                (
                    is_intact(controls, preset),
                    preset.path.as_ref() == loaded_path,
                )
            })
    }

    fn load(&mut self, controls: &mut Controls, listed: Preset) {
        match &listed.path {
            // The file may have changed since it was listed.
            Some(path) => self.load_file(controls, path),
            None => controls.load(self.loaded.insert(listed)),
        }
    }

    fn load_file(&mut self, controls: &mut Controls, path: &Path) {
        match Preset::open(path) {
            Ok(preset) => {
                let mut listed = self.catalogue.library.presets.iter_mut();
                if let Some(listed) = listed.find(|listed| listed.path == preset.path) {
                    listed.clone_from(&preset);
                }
                controls.load(self.loaded.insert(preset));
            }
            Err(error) => {
                controls.complain(format!("The preset did not load: {error:#}"));
                self.rescan();
            }
        }
    }
}
