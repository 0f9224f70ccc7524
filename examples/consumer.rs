//! A small user of every library. `cargo xtask consumer` builds it outside the checkout.

use std::error::Error;

use tvproc_core::controls::Contrast;
use tvproc_core::{Driver, Level, Registers};
use tvproc_service::Record;
use tvproc_sim::{self as sim, Bus};
use tvproc_upc1830::voltage::Pwm;
use tvproc_upc1830::{Pin, Pins, Upc1830};

/// Sets full contrast through the blocking or the async transport, and returns the chip's model.
fn brighten<C: Registers + Contrast, M>(model: fn(&Bus, u64) -> M) -> Result<M, Box<dyn Error>> {
    let bus = Bus::new();
    let chip = model(&bus, 1);
    let mut tv = Driver::<C, _>::new(bus);
    let edit = |settings: &mut C| settings.set_contrast(Level::MAX);
    #[cfg(feature = "async")]
    embassy_futures::block_on(tv.update_async(edit))?;
    #[cfg(not(feature = "async"))]
    tv.update(edit)?;
    assert_ne!(Record::image(tv.settings()), Record::image(&C::DEFAULT));
    Ok(chip)
}

#[cfg(feature = "defmt")]
#[derive(defmt::Format)]
struct _Loggable(
    tvproc_an5693k::Settings,
    tvproc_an5607nk::Settings,
    tvproc_m52775fp::Settings,
    tvproc_mc44002::Settings,
    tvproc_upc1830::Settings,
    Record,
);

fn main() -> Result<(), Box<dyn Error>> {
    let contrasts = [
        brighten::<tvproc_an5693k::Settings, _>(sim::An5693k::new)?
            .state()
            .contrast,
        brighten::<tvproc_an5607nk::Settings, _>(sim::An5607nk::new)?
            .state()
            .contrast,
        brighten::<tvproc_m52775fp::Settings, _>(sim::M52775fp::new)?
            .state()
            .contrast,
        brighten::<tvproc_mc44002::Settings, _>(sim::Mc44002::new)?
            .state()
            .contrast,
    ];
    assert_eq!(contrasts, [127, 127, 127, 63]);

    let (chip, pad) = (
        sim::Upc1830::new(&sim::Clock::new()),
        sim::upc1830::Pin::Contrast,
    );
    let pins = Pins::new(5000).with(Pin::Contrast, Pwm::new(chip.pwm(pad, 5000, 5000), 5000));
    Upc1830::new(pins).update(|settings| settings.set_contrast(Level::MAX))?;
    assert_eq!(chip.millivolts(pad), Some(5000));

    println!(
        "async {}, defmt {}",
        cfg!(feature = "async"),
        cfg!(feature = "defmt")
    );
    Ok(())
}
