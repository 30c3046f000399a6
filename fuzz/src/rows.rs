//! Residues fill nearly all of a file, and a change to one reaches no new code. So in the fuzzer's
//! inputs, a mark stands for a row of zeros.

const N: usize = 1024;
const BINARY_MARK: &[u8] = b"<row>";
const JSON_MARK: &[u8] = b"<ROW>";
/// Keeps the file that an input stands for to a few megabytes.
const MOST_MARKS: usize = 256;

/// The file that an input stands for.
pub fn expand(mut input: &[u8]) -> Vec<u8> {
    let (mut file, mut marks) = (Vec::new(), 0);
    while let Some(&byte) = input.first() {
        match input
            .split_at_checked(BINARY_MARK.len())
            .filter(|_| marks < MOST_MARKS)
        {
            Some((BINARY_MARK, rest)) => {
                file.resize(file.len() + 8 * N, 0);
                (input, marks) = (rest, marks + 1);
            }
            Some((JSON_MARK, rest)) => {
                file.extend(b"0,".repeat(N));
                file.pop();
                (input, marks) = (rest, marks + 1);
            }
            _ => {
                file.push(byte);
                input = &input[1..];
            }
        }
    }
    file
}

/// A binary file with marks for its residues, which follow their count.
pub fn abridge(mut file: &[u8]) -> Vec<u8> {
    let mut input = Vec::new();
    while let Some((&byte, rest)) = file.split_first() {
        input.push(byte);
        file = rest;
        let count = input.last_chunk().copied().map_or(0, usize::from_le_bytes);
        let is_residue = |word: &[u8]| word[7] < 0x10 && word[..3] != [0; 3];
        if count.is_multiple_of(N)
            && let Some((residues, rest)) = file.split_at_checked(count.saturating_mul(8))
            && residues.chunks(8).all(is_residue)
        {
            input.extend(BINARY_MARK.repeat(count / N));
            file = rest;
        }
    }
    input
}

/// The same for JSON, which loses its spaces too.
pub fn abridge_json(text: &str) -> Vec<u8> {
    let text: String = text.split_whitespace().collect();
    let parts = text
        .split_inclusive(['[', ']'])
        .map(|part| match part.split(',').count() == N {
            true => [JSON_MARK, b"]"].concat(),
            false => part.into(),
        });
    parts.flatten().collect()
}
