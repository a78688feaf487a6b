//! How a name in a template becomes one in Rust, in both back ends.

/// What may stand before an attribute's name in that of its method, in Twig's order.
pub const GETTER_PREFIXES: [&str; 4] = ["", "get_", "is_", "has_"];

/// `firstName` as `first_name`.
pub fn snake_case(name: &str) -> String {
    let (mut snake, mut after_lower) = (String::new(), false);
    for letter in name.chars() {
        if letter.is_ascii_uppercase() && after_lower {
            snake.push('_');
        }
        after_lower = letter.is_ascii_lowercase() || letter.is_ascii_digit();
        snake.push(letter.to_ascii_lowercase());
    }
    snake
}
