use super::*;
use dsp_core::Instrument;
use egui::epaint::Primitive;

/// The corners of all that is painted between the header and the deck, once `param` has `value`.
fn corners(rig: &mut Rig, param: Param, value: f32) -> usize {
    rig.host.automate(param, value);
    rig.window.run_steps(3);
    let shapes = rig.window.output().shapes.clone();
    let on_stage = |primitive: egui::ClippedPrimitive| match primitive.primitive {
        Primitive::Mesh(mesh) => mesh
            .vertices
            .iter()
            .filter(|vertex| (60.0..440.0).contains(&vertex.pos.y))
            .count(),
        Primitive::Callback(_) => 0,
    };
    rig.window
        .ctx
        .tessellate(shapes, 1.0)
        .into_iter()
        .map(on_stage)
        .sum()
}

#[test]
fn each_exciter_has_a_picture_of_its_own_on_every_instrument() {
    for instrument in Instrument::ALL {
        let mut rig = Rig::of(instrument.name());
        let mut counts = Vec::from(
            [1.0, 2.0, 3.0, 4.0].map(|exciter| corners(&mut rig, Param::Exciter, exciter)),
        );
        counts.sort();
        counts.dedup();
        assert_eq!(counts.len(), 4, "{instrument:?}");
    }
}

#[test]
fn the_springs_are_shown_while_they_are_fed() {
    for instrument in Param::SpringSend.spec().instruments {
        let mut rig = Rig::of(instrument.name());
        let [before, fed, after] =
            [0.0, 30.0, 0.0].map(|send| corners(&mut rig, Param::SpringSend, send));
        assert!(
            fed > before + 2000 && after == before,
            "{instrument:?}: {before}, {fed}, {after}"
        );
    }
}
