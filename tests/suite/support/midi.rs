//! MIDI messages, and files written byte by byte. Channels count from 0.

pub type Timed = (f64, [u8; 3]);

/// General MIDI's reset, and a tuning message that puts key 60 half a semitone up.
pub const GM_ON: &[u8] = &[0xf0, 0x7e, 0x7f, 9, 1, 0xf7];
pub const SHARP_C: &[u8] = &[0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 60, 60, 0x40, 0, 0xf7];

pub fn on(time_s: f64, channel: u8, key: u8) -> Timed {
    (time_s, [0x90 | channel, key, 100])
}

pub fn off(time_s: f64, channel: u8, key: u8) -> Timed {
    (time_s, [0x80 | channel, key, 0])
}

pub fn cc(time_s: f64, channel: u8, number: u8, value: u8) -> Timed {
    (time_s, [0xb0 | channel, number, value])
}

/// The wheel, from −1 to 1.
pub fn bend(time_s: f64, channel: u8, wheel: f64) -> Timed {
    let value = (8192.0 * (1.0 + wheel)).min(16383.0) as u16;
    (
        time_s,
        [0xe0 | channel, (value % 128) as u8, (value / 128) as u8],
    )
}

pub fn rpn(channel: u8, number: u8, coarse: u8, fine: u8) -> Vec<Timed> {
    [(101, 0), (100, number), (6, coarse), (38, fine)]
        .map(|(number, value)| cc(0.0, channel, number, value))
        .into()
}

/// The keys one after another, each for `each_s`.
pub fn melody(keys: &[u8], each_s: f64) -> Vec<Timed> {
    let note = |(place, &key): (i32, &u8)| {
        [
            on(f64::from(place) * each_s, 0, key),
            off(f64::from(place + 1) * each_s, 0, key),
        ]
    };
    (0..).zip(keys).flat_map(note).collect()
}

pub fn chunk(kind: &[u8; 4], bytes: &[u8]) -> Vec<u8> {
    [kind, &(bytes.len() as u32).to_be_bytes(), bytes].concat()
}

/// A track of events, each after so many ticks.
pub fn track(events: &[(u32, &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for &(ticks, event) in events.iter().chain(&[(0, &[0xff, 0x2f, 0][..])]) {
        bytes.extend(
            [21, 14, 7]
                .into_iter()
                .filter(|shift| ticks >> shift > 0)
                .map(|shift| (ticks >> shift) as u8 | 0x80),
        );
        bytes.push(ticks as u8 & 0x7f);
        bytes.extend(event);
    }
    chunk(b"MTrk", &bytes)
}

pub fn smf(format: u16, division: u16, tracks: &[Vec<u8>]) -> Vec<u8> {
    let header = [format, tracks.len() as u16, division]
        .map(u16::to_be_bytes)
        .concat();
    [chunk(b"MThd", &header), tracks.concat()].concat()
}

/// A plain file, with a tick of a millisecond.
pub fn file(messages: &[Timed]) -> Vec<u8> {
    let mut messages = messages.to_vec();
    messages.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut now = 0;
    let events = messages.iter().map(|(time_s, bytes)| {
        let tick = (1000.0 * time_s).round() as u32;
        let delta = tick - std::mem::replace(&mut now, tick);
        // A program change and channel pressure have one data byte.
        let length = if matches!(bytes[0], 0xc0..0xe0) { 2 } else { 3 };
        (delta, &bytes[..length])
    });
    smf(0, 500, &[track(&events.collect::<Vec<_>>())])
}
