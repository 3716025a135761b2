//! Keystrokes of the computer's keyboard, as a host gives them to a view.

use keyboard_types::{Key, KeyState, KeyboardEvent, Modifiers, NamedKey};
use vst3::Steinberg::KeyModifier_::{kAlternateKey, kCommandKey, kControlKey, kShiftKey};
use vst3::Steinberg::VirtualKeyCodes_::*;
use vst3::Steinberg::{KeyModifier, VirtualKeyCodes, char16};

/// The event for a key that the editor could use. `letter` is 0 where `code` names the key.
pub fn event(state: KeyState, letter: char16, code: i16, held: i16) -> Option<KeyboardEvent> {
    let modifiers = modifiers(held as KeyModifier);
    let code = code as VirtualKeyCodes;
    let key = match named(code) {
        Some(name) => Key::Named(name),
        None => {
            let given = char::from_u32(letter.into()).filter(|letter| !letter.is_control());
            let letter = given.or_else(|| written(code))?;
            // Some hosts give the key's letter, and leave Shift to the plugin.
            Key::Character(match modifiers.shift() {
                true => letter.to_uppercase().collect(),
                false => letter.into(),
            })
        }
    };
    Some(KeyboardEvent {
        state,
        key,
        modifiers,
        ..KeyboardEvent::default()
    })
}

fn modifiers(held: KeyModifier) -> Modifiers {
    let (command, control) = match cfg!(target_os = "macos") {
        true => (Modifiers::META, Modifiers::CONTROL),
        false => (Modifiers::CONTROL, Modifiers::META),
    };
    let mut modifiers = Modifiers::empty();
    modifiers.set(Modifiers::SHIFT, held & kShiftKey != 0);
    modifiers.set(Modifiers::ALT, held & kAlternateKey != 0);
    modifiers.set(command, held & kCommandKey != 0);
    modifiers.set(control, held & kControlKey != 0);
    modifiers
}

fn named(code: VirtualKeyCodes) -> Option<NamedKey> {
    Some(match code {
        KEY_BACK => NamedKey::Backspace,
        KEY_TAB => NamedKey::Tab,
        KEY_RETURN | KEY_ENTER => NamedKey::Enter,
        KEY_ESCAPE => NamedKey::Escape,
        KEY_END => NamedKey::End,
        KEY_HOME => NamedKey::Home,
        KEY_LEFT => NamedKey::ArrowLeft,
        KEY_UP => NamedKey::ArrowUp,
        KEY_RIGHT => NamedKey::ArrowRight,
        KEY_DOWN => NamedKey::ArrowDown,
        KEY_PAGEUP => NamedKey::PageUp,
        KEY_PAGEDOWN | KEY_NEXT => NamedKey::PageDown,
        KEY_DELETE => NamedKey::Delete,
        KEY_F2 => NamedKey::F2,
        _ => return None,
    })
}

/// What the key with `code` types.
fn written(code: VirtualKeyCodes) -> Option<char> {
    let after_zero = |steps: VirtualKeyCodes| char::from_u32(u32::from('0') + steps as u32);
    match code {
        KEY_SPACE => Some(' '),
        KEY_NUMPAD0..=KEY_NUMPAD9 => after_zero(code - KEY_NUMPAD0),
        KEY_MULTIPLY => Some('*'),
        KEY_ADD => Some('+'),
        KEY_SUBTRACT => Some('-'),
        KEY_DECIMAL => Some('.'),
        KEY_DIVIDE => Some('/'),
        KEY_EQUALS => Some('='),
        VKEY_FIRST_ASCII.. => after_zero(code - VKEY_FIRST_ASCII)
            .filter(char::is_ascii_alphanumeric)
            .map(|letter| letter.to_ascii_lowercase()),
        _ => None,
    }
}
