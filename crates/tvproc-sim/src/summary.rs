//! The one-line state of the chips that have cut-offs and two drives.

macro_rules! display_state {
    ($state:ty) => {
        impl std::fmt::Display for $state {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let Self {
                    contrast,
                    brightness,
                    colour,
                    tint,
                    sharpness,
                    cutoff: [r, g, b],
                    ..
                } = self;
                $crate::signal::describe(f, self.standard, self.colour_found)?;
                write!(
                    f,
                    ", contrast {contrast}, brightness {brightness}, colour {colour}, tint {tint}, \
                     sharpness {sharpness}, cut-off {r}/{g}/{b}, drive {}/{}, position {}",
                    self.drive_red, self.drive_blue, self.horizontal_position,
                )?;
                $crate::hazard::describe(f, &self.hazards)
            }
        }
    };
}

pub(crate) use display_state;
