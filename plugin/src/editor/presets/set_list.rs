//! The browser's shelf of the presets that program changes choose, in their order.

use super::command::{Change, Command};
use crate::editor::canvas::{Canvas, area};
use crate::editor::theme::{BRASS, HOVERED, MIST, PANEL, PAPER, Type};
use crate::editor::widgets::{Button, Icon, Item, Look, describe, menu};
use crate::params::{choices, text};
use crate::preset::Program;
use dsp_core::Param;
use egui::{Align2, Popup, Rect, Role, Sense};

const NUMBER_WIDTH: f32 = 44.0;
const NAME_WIDTH: f32 = 260.0;
const ROOT_WIDTH: f32 = 110.0;
const BUTTON_WIDTH: f32 = 32.0;

/// What stands under the list.
pub fn advice(is_obeyed: bool) -> &'static str {
    match is_obeyed {
        true => "Program changes choose these by their numbers. Some keyboards count from 1.",
        false => "Turn on Program Change, on the MIDI page, to choose these by their numbers.",
    }
}

pub fn row(
    canvas: &Canvas,
    rect: Rect,
    number: usize,
    program: &Program,
    is_current: bool,
) -> Option<Command> {
    let name = &program.preset.name;
    let response = canvas.interact(rect, ("program", number), Sense::CLICK);
    describe(
        &response,
        Role::ListBoxOption,
        &format!("{number} {name}"),
        None,
    );
    canvas.fill(
        rect,
        5.0,
        if response.contains_pointer() {
            HOVERED
        } else {
            PANEL
        },
    );
    let (place, rest) = rect.split_left_right_at_x(rect.left() + NUMBER_WIDTH);
    let (title, rest) = rest.split_left_right_at_x(rest.left() + NAME_WIDTH);
    let ink = if is_current { BRASS } else { PAPER };
    canvas.text_in(
        place,
        Align2::CENTER_CENTER,
        &number.to_string(),
        Type::VALUE,
        MIST,
    );
    canvas.text_in(title, Align2::LEFT_CENTER, name, Type::BODY, ink);
    let instrument = program.preset.instrument().name();
    canvas.text_in(rest, Align2::LEFT_CENTER, instrument, Type::LABEL, MIST);

    let buttons = [
        ("Move up", Icon::Up, Change::Earlier),
        ("Move down", Icon::Down, Change::Later),
        ("Remove", Icon::Close, Change::Remove),
    ];
    let mut left = rect.right() - BUTTON_WIDTH * buttons.len() as f32;
    let root = area(
        left - ROOT_WIDTH - 8.0,
        rect.top(),
        ROOT_WIDTH,
        rect.height(),
    );
    let mut change = root_menu(canvas, root.shrink(1.0), number, program.root).map(Change::Root);
    for (verb, icon, own) in buttons {
        let name = format!("{verb} program {number}");
        let place = area(left, rect.top(), BUTTON_WIDTH, rect.height()).shrink(1.0);
        let button = Button::new(&name, Look::Sign(icon))
            .label(verb)
            .show(canvas, place);
        change = change.or(button.clicked().then_some(own));
        left += BUTTON_WIDTH;
    }
    let load = response.clicked().then(|| Command::Play(program.clone()));
    change
        .map(|change| Command::Rearrange(number, change))
        .or(load)
}

fn root_menu(canvas: &Canvas, rect: Rect, number: usize, root: Option<f32>) -> Option<Option<f32>> {
    const KEPT: &str = "Keep the Root";
    let label = root.map_or(KEPT.into(), |root| {
        format!("Root {}", text::show(Param::Root, root))
    });
    let name = format!("Root of program {number}");
    let response = Button::new(&name, Look::Plain)
        .label(&label)
        .show(canvas, rect);
    menu(canvas, Popup::menu(&response), || {
        let names = choices(Param::Root).unwrap_or_default().iter();
        let roots = (0_u8..)
            .zip(names)
            .map(|(index, &name)| (name, Some(f32::from(index))));
        let item = |(name, own)| Item::new(name, own).chosen(own == root);
        [(KEPT, None)].into_iter().chain(roots).map(item).collect()
    })
}
