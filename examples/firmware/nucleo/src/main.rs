//! AN5693K on Embassy: fades the picture in, then follows PAL and NTSC by the killer pin.
//!
//! The wiring is in `docs/firmware.md`. This has been built, but has run nowhere.
#![no_std]
#![no_main]

use defmt::{info, unwrap, warn};
use embassy_executor::Spawner;
use embassy_stm32::gpio::{Input, Pull};
use embassy_stm32::i2c::{self, I2c};
use embassy_stm32::time::Hertz;
use embassy_stm32::{bind_interrupts, dma, peripherals};
use embassy_time::{Duration, Instant, Ticker};
use tvproc_an5693k::search::{Search, Sense, Timing};
use tvproc_an5693k::{An5693k, ColourStandard, Level, Standard, pins};
use {defmt_rtt as _, panic_probe as _};

bind_interrupts!(struct Irqs {
    I2C1 => i2c::EventInterruptHandler<peripherals::I2C1>,
        i2c::ErrorInterruptHandler<peripherals::I2C1>;
    DMA1_CHANNEL1 => dma::InterruptHandler<peripherals::DMA1_CH1>;
    DMA1_CHANNEL2_3 => dma::InterruptHandler<peripherals::DMA1_CH2>;
});

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_stm32::init(Default::default());
    let mut config = i2c::Config::default();
    config.frequency = Hertz::khz(100);
    let bus = I2c::new(p.I2C1, p.PB8, p.PB9, p.DMA1_CH1, p.DMA1_CH2, Irqs, config);
    let mut killer = Input::new(p.PA10, Pull::None);

    let mut tv = An5693k::new(bus);
    let mut ticker = Ticker::every(Duration::from_millis(20));
    for percent in 0..=70 {
        // The first update loads the whole chip. Whatever fails stays pending for the next.
        let updated = tv.update_async(|s| s.set_contrast(Level::percent(percent)));
        if let Err(error) = updated.await {
            warn!("{}", error);
        }
        ticker.next().await;
    }

    let standards = [Standard::Pal, Standard::Ntsc].into_iter().collect();
    let mut search = unwrap!(Search::new(standards, Standard::Pal, Timing::default()));
    let mut shown = None;
    loop {
        let Ok(colour_found) = pins::colour_found(&mut killer);
        let state = search.poll(Instant::now().as_millis() as u32, Sense::new(colour_found));
        if shown.replace(state) != Some(state) {
            info!("{}", state);
        }
        tv.stage(|s| unwrap!(s.set_standard(search.standard())));
        // It sends any change, and one more register in case a flash-over corrupted it.
        if let Err(error) = tv.refresh_async(1).await {
            warn!("{}", error);
        }
        ticker.next().await;
    }
}
