//! Part of the build script: indexes the bundled interfaces.

pub fn write(_output: &std::path::Path) -> Result<(), Box<dyn std::error::Error>> {
    Ok(())
}
