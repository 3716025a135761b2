//! The palette and the type: black lacquer, paper and brass, with verdigris for what can be moved.

use egui::epaint::Shadow;
use egui::epaint::text::{FallbackRequest, FontProvider};
use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Stroke,
    Style,
};
use egui::{FontTweak, TextStyle, vec2};
use egui_system_font_provider::SystemFontProvider;
use std::sync::{Arc, LazyLock};

pub const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

/// The window, and wells sunk into a panel.
pub const NIGHT: Color32 = rgb(0x0c0e13);
/// The middle of the stage's pool of light.
pub const SPOTLIGHT: Color32 = rgb(0x273042);
pub const PANEL: Color32 = rgb(0x191b21);
/// Buttons and menus.
pub const RAISED: Color32 = rgb(0x252830);
/// The same under the pointer.
pub const HOVERED: Color32 = rgb(0x31353f);
/// Rules and the tracks of knobs.
pub const RULE: Color32 = rgb(0x383c47);
/// Text.
pub const PAPER: Color32 = rgb(0xefe8da);
/// Names and other text of the second rank.
pub const MIST: Color32 = rgb(0xa9acb5);
/// Values, and whatever sounds.
pub const BRASS: Color32 = rgb(0xeeb65e);
/// Handles, keyswitches and MIDI learn.
pub const VERDIGRIS: Color32 = rgb(0x72cfc4);
/// Errors and overload.
pub const VERMILION: Color32 = rgb(0xff8a70);

/// A typeface at a size in design units.
#[derive(Clone, Copy)]
pub struct Type {
    face: &'static str,
    size: f32,
    /// Space added between letters, in design units.
    pub tracking: f32,
}

const MEDIUM: &str = "Barlow Medium";
const BOLD: &str = "Barlow SemiBold";
const DISPLAY: &str = "Marcellus";

impl Type {
    pub const WORDMARK: Self = Self {
        face: DISPLAY,
        size: 23.0,
        tracking: 2.6,
    };
    pub const TITLE: Self = Self {
        face: DISPLAY,
        size: 17.0,
        tracking: 0.3,
    };
    /// For capitals.
    pub const HEADING: Self = Self {
        face: BOLD,
        size: 11.0,
        tracking: 1.5,
    };
    pub const LARGE: Self = Self {
        face: BOLD,
        size: 16.0,
        tracking: 0.0,
    };
    pub const BODY: Self = Self {
        face: MEDIUM,
        size: 14.0,
        tracking: 0.0,
    };
    pub const VALUE: Self = Self {
        face: BOLD,
        size: 13.0,
        tracking: 0.1,
    };
    pub const LABEL: Self = Self {
        face: MEDIUM,
        size: 12.5,
        tracking: 0.1,
    };
    pub const SMALL: Self = Self {
        face: MEDIUM,
        size: 11.5,
        tracking: 0.2,
    };
    pub const FINGER: Self = Self {
        face: BOLD,
        size: 10.5,
        tracking: -0.2,
    };

    /// The font in a window that is `scale` times its design size.
    pub fn font(self, scale: f32) -> FontId {
        // Quarter points, so that dragging the window's corner does not fill the glyph atlas.
        FontId::new(
            (4.0 * self.size * scale).round().max(4.0) / 4.0,
            FontFamily::Name(self.face.into()),
        )
    }
}

/// Gives a new window the fonts, and leaves the zoom keys to the host.
pub fn install(context: &Context) {
    let faces: [(&str, &'static [u8]); 3] = [
        (MEDIUM, include_bytes!("fonts/Barlow-Medium.ttf")),
        (BOLD, include_bytes!("fonts/Barlow-SemiBold.ttf")),
        (DISPLAY, include_bytes!("fonts/Marcellus-Regular.ttf")),
    ];
    // Hinting joins the dot of a small i to its stem.
    let unhinted = FontTweak {
        hinting: Some(false),
        ..FontTweak::default()
    };
    let mut fonts = FontDefinitions::empty();
    for (name, bytes) in faces {
        fonts.font_data.insert(
            name.into(),
            FontData::from_static(bytes).tweak(unhinted.clone()).into(),
        );
        fonts
            .families
            .insert(FontFamily::Name(name.into()), vec![name.into()]);
    }
    for family in [FontFamily::Proportional, FontFamily::Monospace] {
        fonts.families.insert(family, vec![MEDIUM.into()]);
    }
    context.set_fonts(fonts);
    // For names in other scripts. Listing the system's fonts is slow, so it waits for the first such letter.
    let system = LazyLock::new(SystemFontProvider::new);
    context.add_font_provider(Arc::new(move |request: &FallbackRequest| {
        system.font_for(request)
    }));
    context.set_theme(egui::Theme::Dark);
    context.options_mut(|options| options.zoom_with_keyboard = false);
}

/// Styles egui's own menus, tooltips and text fields for a window `scale` times its design size.
pub fn apply(style: &mut Style, scale: f32) {
    for text in [TextStyle::Body, TextStyle::Button] {
        style.text_styles.insert(text, Type::BODY.font(scale));
    }
    style.interaction.tooltip_delay = 0.6;
    style.interaction.selectable_labels = false;
    style.spacing.tooltip_width = 700.0 * scale;
    style.spacing.item_spacing = vec2(0.0, 0.0);
    style.spacing.interact_size = vec2(0.0, 0.0);
    style.spacing.menu_margin = Margin::same((6.0 * scale) as i8);
    style.spacing.scroll = egui::style::ScrollStyle {
        bar_width: 5.0 * scale,
        ..egui::style::ScrollStyle::solid()
    };

    let visuals = &mut style.visuals;
    visuals.override_text_color = Some(PAPER);
    visuals.weak_text_color = Some(MIST);
    visuals.window_fill = RAISED;
    visuals.window_stroke = Stroke::new(1.0, RULE);
    visuals.extreme_bg_color = NIGHT;
    visuals.menu_corner_radius = CornerRadius::same((6.0 * scale) as u8);
    visuals.popup_shadow = Shadow {
        offset: [0, 6],
        blur: 22,
        spread: 0,
        color: Color32::from_black_alpha(150),
    };
    visuals.selection.bg_fill = BRASS.gamma_multiply(0.35);
    visuals.selection.stroke = Stroke::new(1.0, PAPER);
    visuals.text_cursor.stroke = Stroke::new(1.5 * scale, BRASS);
    // A blinking cursor would keep a silent editor painting.
    visuals.text_cursor.blink = false;
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Relative luminance, as WCAG 2 defines it.
    fn luminance(color: Color32) -> f32 {
        let linear = egui::Rgba::from(color);
        0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b()
    }

    #[test]
    fn every_ink_meets_wcag_aa_on_every_ground() {
        for ink in [PAPER, MIST, BRASS, VERDIGRIS, VERMILION] {
            for ground in [NIGHT, SPOTLIGHT, PANEL, RAISED, HOVERED] {
                let contrast = (luminance(ink) + 0.05) / (luminance(ground) + 0.05);
                assert!(contrast >= 4.5, "{ink:?} on {ground:?}: {contrast}");
            }
        }
    }
}
