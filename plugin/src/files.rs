//! Files as people really save them, and writing that never leaves half a file.

use anyhow::{Context, Result, bail, ensure};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use percent_encoding::percent_decode_str;
use std::env;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// The limit for a preset, scale or mapping. The largest scales in the Scala archive have some tens of kB.
const MAX_TEXT_MIB: u64 = 1;

/// A file's bytes, unless there are more than `limit_mib`. The caller names the file in errors.
pub fn read(path: &Path, limit_mib: u64) -> Result<Vec<u8>> {
    ensure!(!path.is_dir(), "it is a folder, not a file");
    let limit = limit_mib << 20;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .context("cannot read it")?;
    ensure!(
        bytes.len() as u64 <= limit,
        "it is larger than the limit of {limit_mib} MiB"
    );
    Ok(bytes)
}

/// Gives `parse` the text of a file in any encoding, and names the file in every error.
pub fn parse_text<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    read(path, MAX_TEXT_MIB)
        .and_then(|bytes| parse(&decode(&bytes)?))
        .with_context(|| path.display().to_string())
}

/// The text in `bytes`, with `\n` between its lines.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let encoding =
        Encoding::for_bom(bytes).map_or_else(|| guess_encoding(bytes), |(encoding, _)| encoding);
    let (text, ..) = encoding.decode(bytes);
    // DOS editors end a file with Ctrl-Z, and a careless conversion doubles the mark or the return.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        bail!("it is not text in UTF-8, UTF-16 or a code page");
    }
    Ok(text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // All our formats begin with an ASCII character, which UTF-16 pairs with a zero.
    match bytes {
        [0, ..] => UTF_16BE,
        [_, 0, ..] => UTF_16LE,
        _ => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            detector.guess(None, Utf8Detection::Allow)
        }
    }
}

/// The number of the line in which the byte at `offset` lies.
pub fn line_number(text: &str, offset: usize) -> usize {
    let before = text.bytes().take(offset);
    1 + before.filter(|&byte| byte == b'\n').count()
}

/// The folder that an environment variable names, if it names any.
pub fn folder_from_env(variable: &str) -> Option<PathBuf> {
    let folder = env::var_os(variable).filter(|folder| !folder.is_empty());
    folder.map(PathBuf::from)
}

/// The path that `typed` stands for in the folder `base`. It may be in quotes, begin with `~`, or
/// be the address that a file manager copies.
pub fn typed_path(base: &Path, typed: &str) -> PathBuf {
    let typed = typed.trim();
    let within = |mark| typed.strip_prefix(mark)?.strip_suffix(mark);
    let typed = within('"').or(within('\'')).unwrap_or(typed);
    let scheme = if cfg!(windows) { "file:///" } else { "file://" };
    if let Some(address) = typed.strip_prefix(scheme) {
        return base.join(&*percent_decode_str(address).decode_utf8_lossy());
    }
    match (Path::new(typed).strip_prefix("~"), env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => base.join(typed),
    }
}

/// A file's name without its extension.
pub fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

pub fn has_any_extension(path: &Path, extensions: &[&str]) -> bool {
    extensions
        .iter()
        .any(|extension| has_extension(path, extension))
}

/// A temporary file beside `path`, which takes that name in one step once it is whole, and is
/// removed if it is dropped before.
pub fn draft(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // Opened here because tempfile's own files are private to their owner, and its errors name the draft.
    let create = |draft: &Path| File::options().write(true).create_new(true).open(draft);
    let draft = tempfile::Builder::new()
        .prefix(".tautline-")
        .suffix(".part")
        .make_in(folder, create)?;
    if let Ok(old) = path.metadata() {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft)
}

/// Writes `text` whole or not at all, and makes its folder if need be.
pub fn write(path: &Path, text: &str) -> io::Result<()> {
    // A link stays, and the file that it leads to is written.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut draft = draft(path)?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    draft
        .persist(path)
        .map(drop)
        .map_err(|refusal| refusal.error)
}

/// `wanted`, and then the same with a number behind its name.
fn numbered(wanted: &Path) -> impl Iterator<Item = PathBuf> {
    let extension = wanted.extension().unwrap_or_default().display();
    let with =
        move |number| wanted.with_file_name(format!("{} {number}.{extension}", stem(wanted)));
    [wanted.to_owned()]
        .into_iter()
        .chain((2..u16::MAX).map(with))
}

/// Makes an empty file at `wanted`, or at a numbered name if that is taken. It gives the path.
pub fn reserve(wanted: &Path) -> io::Result<PathBuf> {
    wanted.parent().map_or(Ok(()), fs::create_dir_all)?;
    for path in numbered(wanted) {
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            made => return made.map(|_| path),
        }
    }
    Err(ErrorKind::AlreadyExists.into())
}

/// Moves a file to `wanted`, or to a numbered name if that is taken. It gives the new path.
pub fn move_unless_taken(path: &Path, wanted: &Path) -> io::Result<PathBuf> {
    let free = reserve(wanted)?;
    let copy_over = || fs::copy(path, &free).and_then(|_| fs::remove_file(path));
    // In another folder, a relative link would lead nowhere.
    let moved = if path.is_symlink() && path.parent() != free.parent() {
        copy_over()
    } else {
        fs::rename(path, &free).or_else(|error| match error.kind() {
            ErrorKind::CrossesDevices => copy_over(),
            _ => Err(error),
        })
    };
    if let Err(error) = moved {
        let _ = fs::remove_file(free);
        return Err(error);
    }
    Ok(free)
}
