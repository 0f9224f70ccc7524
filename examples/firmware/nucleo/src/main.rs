//! AN5693K on Embassy: fades the picture in, then switches between PAL and NTSC as the signal does.
//! It reads the chip's colour-killer pin for that. The service console is on the ST-LINK's serial
//! port.
//!
//! The wiring is in `docs/reference/firmware.md`. Nothing here has run on a real board.
#![no_std]
#![no_main]

mod bus;
mod irqs;
mod port;
mod set;

use defmt::{info, unwrap, warn};
use embassy_executor::Spawner;
use embassy_futures::join::join;
use embassy_stm32::gpio::{Input, Pull};
use embassy_time::{Duration, Instant, Ticker};
use tvproc_an5693k::search::{Search, Sense, Timing};
use tvproc_an5693k::{An5693k, ColourStandard, Level, Standard, pins};
use tvproc_service::Console;
use {defmt_rtt as _, panic_probe as _};

use bus::Bus;
use port::Serial;
use set::Set;

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_stm32::init(Default::default());
    let bus = Bus {
        block: p.I2C1,
        scl: p.PB8,
        sda: p.PB9,
        tx_dma: p.DMA1_CH1,
        rx_dma: p.DMA1_CH2,
    };
    let serial = Serial {
        block: p.USART2,
        tx: p.PA2,
        rx: p.PA3,
        tx_dma: p.DMA1_CH3,
        rx_dma: p.DMA1_CH4,
    };
    let killer = Input::new(p.PA10, Pull::None);

    // The two futures run side by side, so neither is ever dropped in the middle of a transfer.
    let set = Set::new();
    join(
        run_picture(An5693k::new(bus), killer, &set),
        run_console(serial, &set),
    )
    .await;
}

async fn run_picture(mut tv: An5693k<Bus>, mut killer: Input<'_>, set: &Set) {
    let mut ticker = Ticker::every(Duration::from_millis(20));
    for percent in 0..=70 {
        set.edit(|s| s.set_contrast(Level::percent(percent)));
        send(&mut tv, set).await;
        ticker.next().await;
    }

    let standards = [Standard::Pal, Standard::Ntsc].into_iter().collect();
    let mut search = unwrap!(Search::new(standards, Standard::Pal, Timing::default()));
    let mut shown = None;
    loop {
        if set.searching.get() {
            let Ok(colour_found) = pins::colour_found(&mut killer);
            let state = search.poll(Instant::now().as_millis() as u32, Sense::new(colour_found));
            if shown.replace(state) != Some(state) {
                info!("{}", state);
            }
            unwrap!(set.edit(|s| s.set_standard(search.standard())));
        }
        send(&mut tv, set).await;
        ticker.next().await;
    }
}

/// Sends any change, and one more register in case a flash-over corrupted it. The first call loads
/// the whole chip, and the next call retries a write that failed.
async fn send(tv: &mut An5693k<Bus>, set: &Set) {
    tv.stage(|s| *s = set.settings.get());
    let fault = tv.refresh_async(1).await.err();
    if let Some(error) = fault {
        warn!("{}", error);
    }
    set.fault.set(fault);
}

async fn run_console(mut serial: Serial, mut set: &Set) {
    let mut console = Console::new().with_echo(true);
    // It holds the console's longest line.
    let mut buffer = [0; 256];
    loop {
        let mut port = serial.open(&mut buffer);
        let error = loop {
            if let Err(error) = console.serve(&mut port, &mut set).await {
                break error;
            }
        };
        warn!("console: {}", error);
    }
}
