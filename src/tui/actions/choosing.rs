//! Choosing which passes run.

use crate::passes::PRESETS;
use crate::tui::app::App;
use crate::tui::dialog::{Picker, PickerItem};
use crate::tui::message::Done;

pub fn pick_preset(app: &mut App) -> Done {
    app.show(Picker::of("Presets", preset_items("")))
}

pub fn preset_items(prefix: &str) -> impl Iterator<Item = PickerItem<App>> {
    PRESETS.iter().map(move |preset| {
        let label = format!("{prefix}{}", preset.name);
        let names: Vec<_> = preset.passes.iter().map(|pass| pass.name).collect();
        PickerItem::new(&label, &names.join(", "), |app: &mut App| {
            app.close_review();
            app.panes.passes.list.choose(preset.passes);
            Ok(())
        })
    })
}

/// For each pass, an item that switches it.
pub fn pass_items(app: &App) -> impl Iterator<Item = PickerItem<App>> {
    app.panes.passes.list.entries.iter().enumerate().map(|(at, entry)| {
        let wanted = if entry.is_on { "off" } else { "on" };
        let label = format!("Pass: switch {} {wanted}", entry.pass.name);
        PickerItem::new(&label, "", move |app: &mut App| {
            app.close_review();
            app.panes.passes.list.toggle(at);
            Ok(())
        })
    })
}
