//! One instance of the plugin. Its interfaces are implemented in the files beside this one.

use super::block::Renderer;
use super::host::Host;
use super::programs::Routes;
use super::values::Values;
use crate::editor::Opener;
use crate::preferences::SettingsFolder;
use crate::processor::Processor;
use atomic_float::AtomicF32;
use atomic_refcell::AtomicRefCell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use vst3::Class;
use vst3::Steinberg::Vst::*;

pub struct Instance {
    /// Whoever finds it taken gives up, so no thread ever waits for it.
    pub renderer: AtomicRefCell<Renderer>,
    /// Whether the next block begins from silence.
    pub needs_reset: AtomicBool,
    /// A rate that the renderer has yet to take, or zero.
    pub new_rate_hz: AtomicF32,
    pub is_mono: AtomicBool,
    pub routes: Routes,
    pub values: Arc<Values>,
    pub host: Arc<Host>,
    pub opener: Arc<Opener>,
}

impl Class for Instance {
    type Interfaces = (
        IComponent,
        IAudioProcessor,
        IProcessContextRequirements,
        IEditController,
        IMidiMapping,
        INoteExpressionController,
        INoteExpressionPhysicalUIMapping,
        IKeyswitchController,
        IUnitInfo,
    );
}

impl Instance {
    pub fn new() -> Self {
        let processor = Processor::default();
        let Processor { shared, link, .. } = &processor;
        let values = Arc::new(Values::new(shared.clone(), link.clone()));
        let host = Arc::new(Host::new(values.clone()));
        let mark_changed = {
            let host = host.clone();
            move || host.mark_changed()
        };
        let settings = SettingsFolder::of_user();
        let opener = Opener::new(
            shared.clone(),
            link.clone(),
            settings,
            Arc::new(mark_changed),
        );
        Self {
            renderer: AtomicRefCell::new(Renderer::new(processor)),
            needs_reset: AtomicBool::new(true),
            new_rate_hz: AtomicF32::new(0.0),
            is_mono: AtomicBool::new(false),
            routes: Routes::default(),
            values,
            host,
            opener: Arc::new(opener),
        }
    }
}
