//! The stage's saves and settings, as files. The browser's own storage will not do, since it belongs to
//! an address, and the port is new at each run.

use std::fs;
use std::io;
use std::path::PathBuf;
use std::time::UNIX_EPOCH;

use aacs_core::json::{Json, Object};
use aacs_core::save::Index;

use super::http::Response;
use crate::player::save_file;

pub(super) const AUTOMATIC: &str = "auto.save";

#[derive(Clone)]
pub(super) struct Store {
    /// Made at the first write. `None` if the system names no place for it.
    pub folder: Option<PathBuf>,
}

impl Store {
    /// The folder that is named after the game, unless that has another game's saves. A game that was
    /// renamed keeps the folder that has its own.
    pub fn of(index: &Index<'_>, name: &str) -> Store {
        let Some(root) = data_folder().map(|folder| folder.join("aacs")) else {
            return Store { folder: None };
        };
        let is_own = |folder: &PathBuf| {
            save_file::read(&folder.join(AUTOMATIC)).ok().map(|save| index.accept(&save).is_ok())
        };
        let mut named = (1..)
            .map(|count| root.join(if count == 1 { name.to_owned() } else { format!("{name}-{count}") }));
        let named = named.find(|folder| is_own(folder) != Some(false));
        let renamed = || {
            let others = fs::read_dir(&root).ok()?.flatten().map(|entry| entry.path());
            others.filter(|folder| is_own(folder) == Some(true)).min()
        };
        Store { folder: named.clone().filter(|folder| folder.exists()).or_else(renamed).or(named) }
    }

    fn folder(&self) -> io::Result<&PathBuf> {
        self.folder.as_ref().ok_or_else(|| io::Error::other("there is no home folder to keep it in"))
    }

    /// Fails with a message for the player.
    pub fn write(&self, name: &str, text: &str) -> Result<(), String> {
        let folder = self.folder().map_err(|error| format!("Cannot save: {error}."))?;
        let path = folder.join(name);
        let written = fs::create_dir_all(folder).and_then(|()| save_file::replace(&path, text));
        written.map_err(|error| format!("Cannot write {}: {error}.", path.display()))
    }

    pub fn respond(&self, method: &str, name: &str, body: &str) -> Response {
        let path = || self.folder().map(|folder| folder.join(name));
        let done = |outcome: io::Result<Response>| match outcome {
            Ok(response) => response,
            Err(error) if error.kind() == io::ErrorKind::NotFound || self.folder.is_none() => {
                Response::text(404, "There is no such entry.")
            }
            Err(error) => Response::text(500, &format!("{name}: {error}")),
        };
        match method {
            "GET" if name.is_empty() => self.list(),
            _ if !is_entry_name(name) => Response::text(404, "That is not the name of an entry."),
            "GET" => done(
                path()
                    .and_then(fs::read)
                    .map(|bytes| Response::text(200, &aacs_core::encoding::decode_file(&bytes))),
            ),
            "PUT" => self
                .write(name, body)
                .map_or_else(|problem| Response::text(507, &problem), |()| Response::text(204, "")),
            "DELETE" => done(path().and_then(fs::remove_file).map(|()| Response::text(204, ""))),
            _ => Response::text(405, "An entry takes GET, PUT and DELETE."),
        }
    }

    fn list(&self) -> Response {
        let files = self.folder().and_then(fs::read_dir).into_iter().flatten().flatten();
        let entries = Vec::from_iter(files.filter_map(|file| {
            let name = file.file_name().into_string().ok().filter(|name| is_entry_name(name))?;
            let modified = file.metadata().ok()?.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
            Some(Entry { name, modified: modified.as_millis() as u64 })
        }));
        let mut json = String::new();
        Object::new(&mut json).field("entries", &*entries).close();
        Response::json(json)
    }
}

struct Entry {
    name: String,
    /// Milliseconds since 1970.
    modified: u64,
}

impl Json for Entry {
    fn write(&self, out: &mut String) {
        Object::new(out).field("name", &*self.name).field("modified", self.modified).close();
    }
}

/// No such name can lead out of the folder.
fn is_entry_name(name: &str) -> bool {
    let Some((stem, "save" | "json")) = name.split_once('.') else { return false };
    (1..100).contains(&stem.len())
        && stem.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
}

/// Where this system has programs keep their users' data.
fn data_folder() -> Option<PathBuf> {
    let named =
        |variable| std::env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute());
    let in_home = if cfg!(target_os = "macos") { "Library/Application Support" } else { ".local/share" };
    let usual =
        || if cfg!(windows) { named("APPDATA") } else { Some(save_file::home_folder()?.join(in_home)) };
    named("XDG_DATA_HOME").or_else(usual)
}
