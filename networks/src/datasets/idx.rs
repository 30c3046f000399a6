//! IDX, the format of MNIST: a type, big-endian sizes, and then the elements.

use keyloom_input::Diagnostic;

use super::CLASSES;

const UNSIGNED_BYTES: u8 = 8;

/// The pixels of square images of that side.
pub(super) fn images(bytes: &[u8], side: usize) -> Result<Vec<u8>, Diagnostic> {
    let (sizes, pixels) = parse(bytes)?;
    match sizes[..] {
        [0, _, _] => Err(Diagnostic::new("the file has no images")),
        [_, rows, columns] if [rows, columns] == [side; 2] => Ok(pixels.to_vec()),
        [_, rows, columns] => Err(Diagnostic::new(format!(
            "the images are {rows} x {columns}, and the network takes {side} x {side}"
        ))),
        [_] => Err(Diagnostic::new("the file holds labels, not images")
            .help("MNIST's images have `idx3` in their name")),
        _ => Err(Diagnostic::new(format!(
            "the file's sizes are {sizes:?}, where images have a count, rows and columns"
        ))),
    }
}

/// The labels of that many images.
pub(super) fn labels(bytes: &[u8], images: usize) -> Result<Vec<u8>, Diagnostic> {
    let (sizes, labels) = parse(bytes)?;
    if sizes.len() != 1 {
        return Err(Diagnostic::new("the file holds images, not labels")
            .help("MNIST's labels have `idx1` in their name"));
    }
    if labels.len() != images {
        let count = labels.len();
        return Err(
            Diagnostic::new(format!("there are {count} labels for {images} images"))
                .help("take both files from the training set, or both from the test set"),
        );
    }
    match labels.iter().position(|&label| label >= CLASSES) {
        Some(index) => Err(Diagnostic::new(format!(
            "image {index} has the label {}, and the classes are 0 to {}",
            labels[index],
            CLASSES - 1
        ))),
        None => Ok(labels.to_vec()),
    }
}

fn parse(bytes: &[u8]) -> Result<(Vec<usize>, &[u8]), Diagnostic> {
    let [0, 0, UNSIGNED_BYTES, dimensions, rest @ ..] = bytes else {
        return Err(Diagnostic::new(
            "the IDX file's elements are not unsigned bytes",
        ));
    };
    let (sizes, elements) = rest
        .split_at_checked(4 * usize::from(*dimensions))
        .ok_or_else(|| Diagnostic::new("the file ends within its header"))?;
    let sizes = sizes.as_chunks().0.iter();
    let sizes: Vec<usize> = sizes
        .map(|&size| u32::from_be_bytes(size) as usize)
        .collect();
    let promised = sizes.iter().copied().fold(1, usize::saturating_mul);
    if promised != elements.len() {
        let found = elements.len();
        return Err(Diagnostic::new(format!(
            "the header promises {promised} bytes, and {found} follow it"
        ))
        .help("fetch the file again"));
    }
    Ok((sizes, elements))
}
