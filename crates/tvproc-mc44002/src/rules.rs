//! The setters of fields that depend on other fields.

use tvproc_core::map::__private::Value;
use tvproc_core::{AcceptHazard, Code, Refused, Switch};

use crate::part::Part;
use crate::{
    ColourSource, Crystal, InputFormat, Lines, LumaDelay, Peaking, SettingsOf, VerticalMode,
};

macro_rules! sampled_setters {
    ($($field:literal: $set:ident, $put:ident;)+) => { $(
        #[doc = concat!("Sets [`", $field, "`](Self::", $field, "). It also turns on")]
        /// [`bright_sampling`](Self::bright_sampling), without which a change does nothing.
        pub fn $set(&mut self, value: impl Into<Code<63>>) {
            self.$put(value.into());
            self.set_bright_sampling(Switch::On);
        }
    )+ };
}

impl<P: Part> SettingsOf<P> {
    sampled_setters! {
        "contrast": set_contrast, put_contrast;
        "drive_red": set_drive_red, put_drive_red;
        "drive_green": set_drive_green, put_drive_green;
        "drive_blue": set_drive_blue, put_drive_blue;
    }

    /// [`peaking`](Self::peaking) as a rising control: 0 is none, 7 is 8.5 dB.
    pub fn sharpness(&self) -> Code<7> {
        Code::saturating(Peaking::Db0.code() - self.peaking().code())
    }

    /// Sets [`sharpness`](Self::sharpness).
    pub fn set_sharpness(&mut self, value: impl Into<Code<7>>) {
        self.set_peaking(Peaking::from_code(Peaking::Db0.code() - value.into().get()));
    }

    /// Sets [`input_format`](Self::input_format), with the [`input_filter`](Self::input_filter) that
    /// goes with it. A [`luma_delay`](Self::luma_delay) of the other format becomes step 0 or 6.
    pub fn set_input_format(&mut self, format: InputFormat) {
        self.put_input_format(format);
        self.match_input_filter(self.source());
        if format_of(self.luma_delay()) != format {
            self.put_luma_delay(match format {
                InputFormat::Composite => LumaDelay::Step0,
                InputFormat::Yc => LumaDelay::Step6,
            });
        }
    }

    /// Sets [`luma_delay`](Self::luma_delay).
    ///
    /// # Errors
    ///
    /// [`Refused::Conflict`] for a step of the other [`input_format`](Self::input_format).
    pub fn set_luma_delay(&mut self, delay: LumaDelay) -> Result<(), Refused> {
        if format_of(delay) != self.input_format() {
            let rule = "luma delay steps 0 to 5 are for composite input, 6 and 7 for Y/C";
            return Err(Refused::Conflict(rule));
        }
        self.put_luma_delay(delay);
        Ok(())
    }

    /// Sets [`crystal`](Self::crystal).
    ///
    /// # Errors
    ///
    /// [`Refused::Conflict`] if the board lacks it: the line oscillator would have no reference.
    pub fn set_crystal(&mut self, crystal: Crystal) -> Result<(), Refused> {
        if self.fitted(crystal).is_none() {
            return Err(Refused::Conflict("that crystal is not fitted"));
        }
        self.put_crystal(crystal);
        Ok(())
    }

    /// Sets [`field_doubling`](Self::field_doubling), which is **hazardous**. While it is on,
    /// change the standard only through [`ColourStandard`](crate::ColourStandard), which checks.
    ///
    /// # Errors
    ///
    /// [`Refused::Conflict`] with NTSC or 525 lines: the chip cannot scan at 120 Hz.
    pub fn set_field_doubling(&mut self, value: Switch, _: AcceptHazard) -> Result<(), Refused> {
        let sixty = self.blanking_lines() == Lines::Lines525
            || self.vertical_mode() == VerticalMode::Force525
            || self.source() == ColourSource::Ntsc;
        if value == Switch::On && sixty {
            return Err(Refused::Conflict(
                "field doubling needs a 625-line standard",
            ));
        }
        self.put_field_doubling(value);
        Ok(())
    }

    pub(crate) fn match_input_filter(&mut self, source: ColourSource) {
        let composite = self.input_format() == InputFormat::Composite;
        self.set_input_filter(composite && source != ColourSource::Secam);
    }

    /// The colour source, in the type that serves both parts.
    pub(crate) fn source(&self) -> ColourSource {
        ColourSource::from_code(self.raw_colour_source())
    }
}

fn format_of(delay: LumaDelay) -> InputFormat {
    match delay {
        LumaDelay::Step6 | LumaDelay::Step7 => InputFormat::Yc,
        _ => InputFormat::Composite,
    }
}
