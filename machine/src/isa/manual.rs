//! Holds the manual's tables to the definitions. `make record` writes them again.

use std::fmt::Write;
use std::path::Path;

use super::formats;

const MARK: &str = "<!-- formats -->\n";

#[test]
fn the_manual_lists_every_instruction() {
    let mut tables = String::new();
    for (format, _) in formats() {
        writeln!(
            tables,
            "\n## {} (opcode {})\n\n{}",
            format.name,
            format.opcode,
            format.meaning.trim()
        )
        .unwrap();
        if !format.fields.is_empty() {
            tables += "\n| field | bits | meaning |\n| --- | ---: | --- |\n";
        }
        for field in format.fields {
            let variants = field.choice.iter().flat_map(|choice| choice.variants);
            let choices: String = variants
                .enumerate()
                .map(|(value, (_, meaning))| format!("<br>{value}:{meaning}"))
                .collect();
            writeln!(
                tables,
                "| `{}` | {} |{}{choices} |",
                field.name, field.bits, field.meaning
            )
            .unwrap();
        }
    }
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/instructions.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let (introduction, listed) = page.split_once(MARK).unwrap();
    if std::env::var_os("KEYLOOM_RECORD").is_some() {
        return std::fs::write(path, format!("{introduction}{MARK}{tables}")).unwrap();
    }
    assert!(
        listed == tables,
        "docs/instructions.md is stale: run `make record`"
    );
}
