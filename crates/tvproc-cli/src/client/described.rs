//! The requests that carry the description of a chip to and from the adapter.

use anyhow::{Result, bail, ensure};
use tvproc_service::ErrorCode;

use super::answers::{self, to_hex};
use super::requests::Client;
use super::wire::RejectedRequest;
use crate::chips::Map;

/// The most bytes of a description that one request takes.
const PIECE: usize = 64;

impl Client {
    /// The text of the device's chip, unless that is built in.
    pub(crate) fn description(&mut self) -> Result<Option<String>> {
        if !self.identity().is_described {
            return Ok(None);
        }
        answers::description(&self.ask(".description")?).map(Some)
    }

    /// Refuses a device that has another chip than `map`, or another description of it.
    pub(crate) fn ensure_map(&mut self, map: &Map) -> Result<()> {
        if map.description.is_none() {
            return self.ensure_chip(map.name);
        }
        ensure!(
            self.description()?.as_deref() == map.description,
            "{} does not have this description of the {}; `tvproc chip` puts it there",
            self.identity().place,
            map.name
        );
        Ok(())
    }

    /// Makes the chip that `text` describes the adapter's chip.
    ///
    /// Unless it is `confirmed`, the adapter refuses a new text with [`ErrorCode::Unconfirmed`].
    pub(crate) fn describe(&mut self, text: &str, confirmed: bool) -> Result<()> {
        for (index, piece) in text.as_bytes().chunks(PIECE).enumerate() {
            match self.ask(&format!(".draft {} {}", index * PIECE, to_hex(piece))) {
                Err(error) if has_code(&error, ErrorCode::UnknownCommand) => {
                    bail!(RejectedRequest::new(format!(
                        "{} takes no chip files; flash the adapter's present firmware",
                        self.identity().place
                    )))
                }
                other => drop(other?),
            }
        }
        self.edit(format!(".describe {}", text.len()), confirmed)?;
        self.hello().map(drop)
    }
}

pub(crate) fn has_code(error: &anyhow::Error, code: ErrorCode) -> bool {
    (error.downcast_ref::<RejectedRequest>()).is_some_and(|it| it.code == code)
}
