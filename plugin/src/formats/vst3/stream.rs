//! A host's stream of bytes. It need not be able to seek, and may move fewer bytes than asked.

use vst3::ComRef;
use vst3::Steinberg::{IBStream, IBStreamTrait, kResultOk};

/// Far more than a state with four of the largest Scala files.
const MAX_BYTES: usize = 32 << 20;
const CHUNK_BYTES: usize = 16 << 10;

/// All that is left in `stream`, unless that is more than any state.
pub fn read_all(stream: ComRef<IBStream>) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut chunk = vec![0u8; CHUNK_BYTES];
    while bytes.len() <= MAX_BYTES {
        let mut count = 0;
        // SAFETY: the stream is alive during the host's call, and the chunk has the length given.
        let result =
            unsafe { stream.read(chunk.as_mut_ptr().cast(), CHUNK_BYTES as i32, &mut count) };
        // Some streams report an error along with their last bytes.
        bytes.extend_from_slice(chunk.get(..count.max(0) as usize)?);
        if result != kResultOk || count <= 0 {
            return Some(bytes);
        }
    }
    None
}

/// Returns whether all of `bytes` went into `stream`.
pub fn write_all(stream: ComRef<IBStream>, mut bytes: &[u8]) -> bool {
    while !bytes.is_empty() {
        let offered = bytes.len().min(i32::MAX as usize) as i32;
        let mut count = 0;
        // SAFETY: the stream is alive during the host's call, and only reads the bytes offered.
        let result = unsafe { stream.write(bytes.as_ptr().cast_mut().cast(), offered, &mut count) };
        if result != kResultOk || !(1..=offered).contains(&count) {
            return false;
        }
        bytes = &bytes[count as usize..];
    }
    true
}
