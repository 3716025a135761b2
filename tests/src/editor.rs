//! The plugin's editor, as the host's main thread handles it.

use anyhow::{Context, Result};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_host::prelude::*;
use std::ffi::c_void;

pub struct Editor<'a> {
    gui: PluginGui,
    plugin: PluginMainThreadHandle<'a>,
}

fn api() -> Result<GuiApiType<'static>> {
    GuiApiType::default_for_current_platform().context("this system has no windows")
}

impl<'a> Editor<'a> {
    pub(crate) fn new(plugin: PluginMainThreadHandle<'a>) -> Result<Self> {
        let gui = plugin.get_extension().context("the plugin has no editor")?;
        Ok(Self { gui, plugin })
    }

    pub fn create(&self) -> Result<()> {
        let configuration = GuiConfiguration {
            api_type: api()?,
            is_floating: false,
        };
        Ok(self.gui.create(&self.plugin, configuration)?)
    }

    pub fn set_scale(&self, scale: f64) -> Result<()> {
        Ok(self.gui.set_scale(&self.plugin, scale)?)
    }

    pub fn size(&self) -> Option<[u32; 2]> {
        self.gui
            .get_size(&self.plugin)
            .map(|size| [size.width, size.height])
    }

    /// The size that the editor allows for a frame that was dragged to `size`. It then gets that.
    pub fn drag_to(&self, [width, height]: [u32; 2]) -> Result<[u32; 2]> {
        let size = self
            .gui
            .adjust_size(&self.plugin, GuiSize { width, height });
        let size = size.context("the editor cannot be resized")?;
        self.gui.set_size(&self.plugin, size)?;
        Ok([size.width, size.height])
    }

    /// # Safety
    /// `parent` is the system's handle of a window that lasts until [`destroy`](Self::destroy).
    #[allow(unsafe_code)]
    pub unsafe fn show_in(&self, parent: *mut c_void) -> Result<()> {
        // SAFETY: the caller's promise.
        unsafe {
            self.gui
                .set_parent(&self.plugin, Window::from_generic_ptr(api()?, parent))
        }?;
        Ok(self.gui.show(&self.plugin)?)
    }

    pub fn destroy(&self) {
        self.gui.destroy(&self.plugin);
    }
}
