//! ZIP archives of files of numbers: NumPy's `.npz`, and the `.zip` that pandas writes a CSV into.

use std::fmt::Display;
use std::io::Cursor;

use keyloom_input::Diagnostic;
use zip::ZipArchive;

use super::{choose_among, find_sheet, read_all};

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn open(bytes: &[u8]) -> Result<Archive<'_>, Diagnostic> {
    ZipArchive::new(Cursor::new(bytes)).map_err(damaged)
}

/// The contents of the only file, or of the one that is `wanted`. An array goes by its key.
pub(super) fn member(mut archive: Archive, wanted: Option<&str>) -> Result<Vec<u8>, Diagnostic> {
    if ["content.xml", "xl/workbook.bin"].map(|part| archive.index_for_name(part)) != [None; 2] {
        return Err(Diagnostic::new("the file is an .ods or .xlsb workbook")
            .help("save it as .xlsx or CSV"));
    }
    let (mut names, mut places) = (Vec::new(), Vec::new());
    for place in 0..archive.len() {
        let member = archive.by_index_raw(place).map_err(damaged)?;
        let name = String::from_utf8_lossy(member.name_raw());
        // macOS adds each file's attributes in a folder of their own.
        if !member.is_dir() && !name.starts_with("__MACOSX/") {
            names.push(name.trim_end_matches(".npy").to_owned());
            places.push(place);
        }
    }
    let chosen = match (wanted, names.len()) {
        // The option may be meant for another of a program's files.
        (_, 1) => 0,
        (_, 0) => return Err(Diagnostic::new("the archive is empty")),
        (Some(wanted), _) => find_sheet(&names, wanted)?,
        (None, count) => {
            let several = Diagnostic::new(format!("the archive has {count} arrays or files"));
            return Err(several.help(choose_among(&names)));
        }
    };
    let member = archive.by_index(places[chosen]).map_err(damaged)?;
    read_all(member, "unpacked, the file is", damaged)
}

fn damaged(why: impl Display) -> Diagnostic {
    Diagnostic::new(format!("the workbook or archive can't be read: {why}"))
        .help("save it again, as .xlsx, CSV or .npy")
}
