//! The lamp that shows when the output's limiter works, and how hard.

use super::canvas::Canvas;
use super::theme::{MIST, RULE, Type, VERMILION};
use super::widgets::describe;
use egui::{Align2, Rect, Role, Sense, Vec2, vec2};

/// Less than this would be shown as 0.0 dB.
const LEAST_DB: f32 = 0.05;
/// Long enough to read the figure.
const HOLD_S: f64 = 1.5;

#[derive(Clone, Copy)]
struct Lit {
    /// The most since it lit.
    reduction_db: f32,
    /// When it goes out, on egui's clock.
    end_s: f64,
}

#[derive(Default)]
pub struct LimiterLamp {
    lit: Option<Lit>,
}

impl LimiterLamp {
    pub fn hear(&mut self, reduction_db: f32, now_s: f64) {
        let shown_db = self.lit.map_or(LEAST_DB, |lit| lit.reduction_db);
        if reduction_db >= shown_db {
            self.lit = Some(Lit {
                reduction_db,
                end_s: now_s + HOLD_S,
            });
        }
    }

    pub fn show(&mut self, canvas: &Canvas, rect: Rect) {
        let now_s = canvas.ui.input(|input| input.time);
        self.lit.take_if(|lit| lit.end_s <= now_s);
        let lamp = rect.right_center() - vec2(5.0, 0.0);
        let (text, ink) = match self.lit {
            Some(Lit {
                reduction_db,
                end_s,
            }) => {
                let left_s = (end_s - now_s) as f32;
                canvas.ui.ctx().request_repaint_after_secs(left_s);
                canvas.glow(lamp, Vec2::splat(12.0), VERMILION.gamma_multiply(0.6));
                canvas.disc(lamp, 4.0, VERMILION);
                (format!("Limiter -{reduction_db:.1} dB"), VERMILION)
            }
            None => {
                canvas.disc(lamp, 4.0, RULE);
                ("Limiter".into(), MIST)
            }
        };
        let end = lamp - vec2(11.0, 0.5);
        canvas.text(end, Align2::RIGHT_CENTER, &text, Type::SMALL, ink);
        let response = canvas.interact(rect, "limiter", Sense::hover());
        let value = text.strip_prefix("Limiter ").unwrap_or("At rest");
        describe(&response, Role::Meter, "Limiter", Some(value));
        response.on_hover_text(
            "It lights while the limiter holds loud peaks down. Lower Output to avoid that.",
        );
    }
}
