//! One instance of the plugin. Its interfaces are implemented in the files beside this one.

use super::block::Renderer;
use super::host::Host;
use super::values::Values;
use crate::editor::Opener;
use crate::processor::Processor;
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
    pub is_mono: AtomicBool,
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
        let opener = Opener::new(shared.clone(), link.clone(), Arc::new(mark_changed));
        Self {
            renderer: AtomicRefCell::new(Renderer::new(processor)),
            needs_reset: AtomicBool::new(true),
            is_mono: AtomicBool::new(false),
            values,
            host,
            opener: Arc::new(opener),
        }
    }
}
