//! Prints the numbers that each reduction is built from, as JSON, for `make prove`.

fn main() {
    let reductions = keyloom_generator::arith::reductions();
    println!("{}", serde_json::Value::from(reductions));
}
