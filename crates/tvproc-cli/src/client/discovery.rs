//! `--port auto`: finding the adapter by its USB identity, without opening any port.

use anyhow::{Result, anyhow, bail};
use serialport::{SerialPortInfo, SerialPortType};

use crate::wording::list;

const USB_IDS: (u16, u16) = (0x1209, 0x0001);
/// The adapter is known by its serial number too, because other devices share its USB ids, and
/// Windows hides the product's name.
const SERIAL_NUMBER_PREFIX: &str = "TVPROC";

pub(super) fn find() -> Result<String> {
    let ports = serialport::available_ports();
    choose(ports.map_err(|error| anyhow!("cannot list the serial ports: {error}"))?)
}

fn choose(mut ports: Vec<SerialPortInfo>) -> Result<String> {
    // macOS lists each port twice, and `cu.` is the one for calling out.
    ports.retain(|port| !port.port_name.starts_with("/dev/tty."));
    ports.sort_by(|a, b| a.port_name.cmp(&b.port_name));
    let adapters: Vec<_> = ports.iter().filter(|port| is_adapter(port)).collect();
    match adapters[..] {
        [adapter] => Ok(adapter.port_name.clone()),
        [] if ports.is_empty() => bail!(
            "there is no adapter, and no serial port at all; check that the USB cable carries data"
        ),
        [] => bail!(
            "there is no adapter on USB; give --port one of these: {}",
            list(ports.iter().map(describe))
        ),
        _ => bail!(
            "there are several adapters; give --port one of these: {}",
            list(adapters.into_iter().map(describe))
        ),
    }
}

fn is_adapter(port: &SerialPortInfo) -> bool {
    let SerialPortType::UsbPort(usb) = &port.port_type else {
        return false;
    };
    let serial_number = usb.serial_number.as_deref().unwrap_or_default();
    (usb.vid, usb.pid) == USB_IDS && serial_number.starts_with(SERIAL_NUMBER_PREFIX)
}

fn describe(port: &SerialPortInfo) -> String {
    let product = match &port.port_type {
        SerialPortType::UsbPort(usb) => usb.product.as_ref(),
        _ => None,
    };
    match product {
        Some(product) => format!("{} ({product})", port.port_name),
        None => port.port_name.clone(),
    }
}

#[cfg(test)]
mod tests {
    use serialport::UsbPortInfo;

    use super::*;

    /// The choice among ports given as name, product id and serial number.
    fn among(ports: &[(&str, u16, &str)]) -> String {
        let port = |&(name, pid, serial_number): &(&str, u16, &str)| SerialPortInfo {
            port_name: name.into(),
            port_type: SerialPortType::UsbPort(UsbPortInfo {
                vid: 0x1209,
                pid,
                serial_number: Some(serial_number.into()),
                manufacturer: None,
                product: Some("thing".into()),
            }),
        };
        choose(ports.iter().map(port).collect()).unwrap_or_else(|error| error.to_string())
    }

    #[test]
    fn the_one_adapter_is_found_among_other_ports() {
        let ports = [
            ("COM1", 1, "X"),
            ("COM2", 1, "TVPROC1"),
            ("COM3", 2, "TVPROC"),
        ];
        assert_eq!(among(&ports), "COM2");
        let twice = [("/dev/tty.usb", 1, "TVPROC"), ("/dev/cu.usb", 1, "TVPROC")];
        assert_eq!(among(&twice), "/dev/cu.usb");
    }

    #[test]
    fn otherwise_the_candidates_are_listed() {
        assert!(among(&[]).contains("no serial port at all"));
        assert_eq!(
            among(&[("COM1", 1, "X")]),
            "there is no adapter on USB; give --port one of these: COM1 (thing)"
        );
        assert_eq!(
            among(&[
                ("COM3", 1, "TVPROC"),
                ("COM1", 1, "X"),
                ("COM2", 1, "TVPROC")
            ]),
            "there are several adapters; give --port one of these: COM2 (thing), COM3 (thing)"
        );
    }
}
