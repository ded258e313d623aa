//! Gives a rule or a token another name, in declarations, imports and code too.

use crate::formats::code::Host;
use crate::refactor::Refusal;
use crate::refactor::actions::code::{Code, Reference, Referent, actions, bracketed_label, word};
use crate::refactor::naming::{spelled_like, unbracketed};
use crate::refactor::patch::{Patch, extent_around, within};
use crate::source::{
    AttachmentKind, DeclarationKind, Definition, FileId, Occurrence, OccurrenceKind, Place,
};
use crate::text::Span;

pub fn rename(patch: &mut Patch<'_>, old: &str, new: &str) -> Result<(), Refusal> {
    let (old, new) = (patch.resolve(old)?, unbracketed(new));
    if old == new {
        return Ok(());
    }
    let mut occurrences = patch.source.occurrences(old);
    occurrences.retain(|it| it.kind != OccurrenceKind::Literal);
    if patch.notation.has_modules {
        occurrences.retain(|it| it.place.file == FileId::OPENED);
    }
    check(patch, old, new, &occurrences)?;
    for Occurrence { place, .. } in occurrences {
        patch.check_time()?;
        match import_at(patch, place) {
            Some(import) => rename_import(patch, import, place, new),
            None => patch.replace(place, spelled_like(patch.text(place), new)),
        }
    }
    if let Some(host) = patch.notation.host {
        for (definition, action) in actions(patch.source) {
            rename_references(patch, definition, action, host, [old, new])?;
        }
        rename_identifiers(patch, host, [old, new])?;
    }
    if patch.notation.hides(old) != patch.notation.hides(new) {
        patch.remarks.push("The trees change, as they leave out a name that begins with _.".into());
    }
    patch.renamed = Some([old.to_owned(), new.to_owned()]);
    Ok(())
}

fn check(
    patch: &Patch<'_>,
    old: &str,
    new: &str,
    occurrences: &[Occurrence],
) -> Result<(), Refusal> {
    let notation = patch.notation;
    let Some(first) = occurrences.first().map(|it| it.place) else {
        return Err(Refusal::new(format!("{old} is not written in this file")));
    };
    let is_built_in = patch.definitions_of(old).is_empty()
        && patch.index.defines(old)
        && occurrences.iter().all(|it| it.kind == OccurrenceKind::Use);
    if is_built_in || notation.is_reserved(old) {
        let message = format!("{old}, on {{line}}, has a meaning of its own in this notation");
        return Err(patch.refusal(first, message));
    }
    if notation.is_same_name(old, new) {
        return Ok(());
    }
    let is_bracketed = occurrences.iter().all(|it| patch.text(it.place).starts_with('<'));
    let is_token = notation.is_token_by_case(old).unwrap_or_else(|| patch.is_token(old));
    patch.check_new_name(new, is_token, is_bracketed)
}

fn import_at(patch: &Patch<'_>, place: Place) -> Option<Place> {
    let mut declarations = patch.source.declarations.iter().map(|it| it.place);
    declarations.find(|&it| it.contains(place) && patch.text(it).starts_with("%import"))
}

/// A module may have other users, so it keeps its name and the import gives the new one.
fn rename_import(patch: &mut Patch<'_>, import: Place, name: Place, new: &str) {
    let (text, old) = (patch.text(import), patch.text(name));
    let Some((module, list)) = text.split_once('(') else {
        let module = text.split("->").next().unwrap_or(text).trim_end();
        let is_own_name = module.rsplit('.').next() == Some(new);
        let alias = if is_own_name { String::new() } else { format!(" -> {new}") };
        return patch.replace(import, format!("{module}{alias}"));
    };
    let alone = format!("{}.{old} -> {new}", module.trim_end());
    let others = list.trim_end_matches(')').split(',').map(str::trim).filter(|&it| it != old);
    match others.collect::<Vec<_>>().join(", ") {
        others if others.is_empty() => patch.replace(import, alone),
        others => patch.replace(import, format!("{module}({others})\n{alone}")),
    }
}

/// `$old` becomes `$new` in one action, unless a label is what it means.
fn rename_references(
    patch: &mut Patch<'_>,
    definition: &Definition,
    action: Place,
    host: Host,
    [old, new]: [&str; 2],
) -> Result<(), Refusal> {
    let text = patch.text(action);
    if !text.contains(old) && !text.contains(new) {
        return Ok(());
    }
    patch.check_time()?;
    let [is_old_label, is_new_label] =
        [old, new].map(|name| has_bison_label(patch, definition, action.span, name));
    let alternative = definition.alternative_at(action.span);
    let sees_old = definition.name == old
        || alternative
            .is_some_and(|body| body.any(|it| patch.text(definition.place(it.span)) == old));
    for reference in Code::of(text, host).references {
        let is_old = reference.name() == Some(old) && !is_old_label;
        if is_new_label && (is_old || sees_old && reference.name() == Some(new)) {
            let message =
                format!("the action on {{line}} has a label {new}, which would be ambiguous");
            return Err(patch.refusal(action, message));
        }
        if is_old {
            let at = within(action, reference.range.clone());
            let renamed = Reference { referent: Referent::Name(new.to_owned()), ..reference };
            patch.replace(at, renamed.to_string());
        }
    }
    Ok(())
}

/// Whether the alternative of `action`, or its left side, has `[name]`.
fn has_bison_label(patch: &Patch<'_>, definition: &Definition, action: Span, name: &str) -> bool {
    let attachments = definition.attachments_in(extent_around(definition, action));
    let labels = attachments.filter(|it| it.kind == AttachmentKind::Label);
    let names = labels.filter_map(|it| bracketed_label(patch.text(definition.place(it.span))));
    patch.is_bison() && names.chain(patch.head_label(definition)).any(|it| it == name)
}

/// The tool makes a constant of each token's name, which the file's own code may use.
fn rename_identifiers(
    patch: &mut Patch<'_>,
    host: Host,
    [old, new]: [&str; 2],
) -> Result<(), Refusal> {
    let is_token = patch.is_token(old);
    let own_prefix = token_prefix(patch);
    let prefixes = match (host, is_token) {
        (Host::Bison, true) => vec![own_prefix, "YYSYMBOL_", "S_", "make_"],
        (Host::Bison, false) => vec!["YYSYMBOL_", "S_"],
        (Host::Antlr, true) => vec![""],
        (Host::Antlr, false) => vec!["RULE_"],
    };
    let is_for = |identifier: &str, name| {
        prefixes.iter().any(|it| identifier.strip_prefix(it) == Some(name))
    };
    let source = patch.source;
    let actions = actions(source).map(|(_, place)| place);
    let blocks = source.declarations.iter().filter(|it| it.kind == DeclarationKind::Code);
    let mut unsure = None;
    for place in actions.chain(blocks.map(|it| it.place)) {
        // The symbols that follow the code of a `%destructor` are mentions.
        let text = patch.text(place);
        let is_directive = text.starts_with('%') && !word(&text[1..]).is_empty();
        let text = &text[..text.rfind('}').filter(|_| is_directive).unwrap_or(text.len())];
        if !text.contains(old) && !text.contains(new) {
            continue;
        }
        for range in Code::of(text, host).identifiers {
            let (identifier, at) = (&text[range.clone()], within(place, range.clone()));
            let is_member = is_member(&text[..range.start], host);
            if is_for(identifier, old) && !is_member {
                if word(new) != new {
                    return Err(patch.refusal(at, format!("the code on {{line}} cannot say {new}")));
                }
                patch.replace(at, format!("{}{new}", &identifier[..identifier.len() - old.len()]));
            } else if is_for(identifier, new) && !is_member {
                let message = format!("the code on {{line}} has {identifier} already");
                return Err(patch.refusal(at, message));
            } else if identifier == old && host == Host::Antlr {
                unsure = unsure.or(Some(at));
            }
        }
    }
    if let Some(place) = unsure {
        let line = source.line_in_words(place);
        patch.remarks.push(format!("The code on {line} says {old}, which may need the new name."));
    }
    if is_token || host == Host::Antlr {
        let user = if host == Host::Bison {
            "A scanner in another file"
        } else {
            "A visitor, or a grammar that imports this one,"
        };
        patch.remarks.push(format!("{user} needs the new name too."));
    }
    Ok(())
}

/// Whether what follows `before` is a field of something other than the parser or the lexer.
fn is_member(before: &str, host: Host) -> bool {
    let Some(owner) = before.strip_suffix('.').or_else(|| before.strip_suffix("->")) else {
        return false;
    };
    host == Host::Bison || !["Lexer", "Parser", "this", "self"].iter().any(|it| owner.ends_with(it))
}

/// What Bison puts before each token's name in code.
fn token_prefix<'s>(patch: &Patch<'s>) -> &'s str {
    let mut texts = patch.source.declarations.iter().map(|it| patch.text(it.place));
    let value = texts
        .find_map(|it| it.strip_prefix("%define")?.trim_start().strip_prefix("api.token.prefix"));
    value.map_or("", |it| word(it.trim_start_matches([' ', '\t', '{', '"'])))
}
