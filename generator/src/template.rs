//! Rendering the files in `templates/`.

use askama::Template;

/// A template's text, with the final newline that askama drops.
pub(crate) fn render(template: &impl Template) -> String {
    template
        .render()
        .expect("templates only format numbers and names")
        + "\n"
}
