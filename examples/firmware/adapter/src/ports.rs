//! The two ways to the console: USB serial, and the UART on GP0 and GP1. Neither ever waits.

use rp2040_hal::gpio::bank0::{Gpio0, Gpio1};
use rp2040_hal::gpio::{FunctionUart, Pin, PullDown, PullUp};
use rp2040_hal::pac;
use rp2040_hal::uart::{Enabled, UartPeripheral};
use rp2040_hal::usb::UsbBus;
use tvproc_adapter::hardware::{InputLost, Port, UsbPort};
use usb_device::bus::UsbBusAllocator;
use usb_device::prelude::*;
use usbd_serial::{SerialPort, USB_CLASS_CDC};

type UartPins = (
    Pin<Gpio0, FunctionUart, PullDown>,
    Pin<Gpio1, FunctionUart, PullUp>,
);

pub struct Uart(pub UartPeripheral<Enabled, pac::UART0, UartPins>);

impl Port for Uart {
    fn read(&mut self) -> Result<Option<u8>, InputLost> {
        let mut byte = [0];
        // Unlike `read`, this reports an overrun together with the byte that follows it.
        match self.0.read_raw(&mut byte) {
            Ok(_) => Ok(Some(byte[0])),
            Err(nb::Error::WouldBlock) => Ok(None),
            Err(nb::Error::Other(_)) => Err(InputLost),
        }
    }

    fn write(&mut self, bytes: &[u8]) -> usize {
        (self.0.write_raw(bytes)).map_or(0, |rest| bytes.len() - rest.len())
    }
}

pub struct Usb {
    device: UsbDevice<'static, UsbBus>,
    serial: SerialPort<'static, UsbBus>,
}

impl Usb {
    /// Call it once.
    pub fn new(bus: UsbBus) -> Self {
        let bus =
            cortex_m::singleton!(: UsbBusAllocator<UsbBus> = UsbBusAllocator::new(bus)).unwrap();
        let serial = SerialPort::new(bus);
        // `tvproc --port auto` looks for these. The numbers are pid.codes' pair for private use.
        let strings = StringDescriptors::default()
            .manufacturer("tvproc")
            .product("tvproc adapter")
            .serial_number("TVPROC");
        let device = UsbDeviceBuilder::new(bus, UsbVidPid(0x1209, 0x0001));
        let device = device.strings(&[strings]).unwrap();
        let device = device.max_packet_size_0(64).unwrap();
        Self {
            device: device.device_class(USB_CLASS_CDC).build(),
            serial,
        }
    }

    fn is_open(&self) -> bool {
        self.is_configured() && self.serial.dtr()
    }

    fn is_configured(&self) -> bool {
        self.device.state() == UsbDeviceState::Configured
    }
}

impl UsbPort for Usb {
    fn poll(&mut self) -> bool {
        self.device.poll(&mut [&mut self.serial]);
        self.is_open()
    }
}

impl Port for Usb {
    fn read(&mut self) -> Result<Option<u8>, InputLost> {
        let mut byte = [0];
        let arrived = self.is_configured() && self.serial.read(&mut byte).is_ok();
        Ok(arrived.then_some(byte[0]))
    }

    fn write(&mut self, bytes: &[u8]) -> usize {
        if bytes.is_empty() || !self.is_open() {
            return bytes.len();
        }
        self.serial.write(bytes).unwrap_or(0)
    }
}
