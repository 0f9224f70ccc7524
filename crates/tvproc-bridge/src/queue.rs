//! The MCU's frames, until the chip has them.

/// Each frame follows its length, a `u16`.
const HEADER: usize = 2;

/// Frames of any length, first in, first out, in a ring of `N` bytes. No frame is split or moved.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Queue<const N: usize> {
    /// The older frames fill `start..end`. Newer frames that did not fit after them fill
    /// `..wrapped`.
    start: usize,
    end: usize,
    wrapped: usize,
    /// How many bytes, from the oldest on, belong to late frames.
    late: usize,
    bytes: [u8; N],
}

impl<const N: usize> Queue<N> {
    pub(crate) const EMPTY: Self = Self {
        start: 0,
        end: 0,
        wrapped: 0,
        late: 0,
        bytes: [0; N],
    };

    /// Adds `frame` at the back, if there is room.
    pub(crate) fn push(&mut self, frame: &[u8]) -> Option<()> {
        let length = u16::try_from(frame.len()).ok()?;
        let size = HEADER + frame.len();
        let (back, limit) = if self.wrapped == 0 && size <= N - self.end {
            (&mut self.end, N)
        } else {
            (&mut self.wrapped, self.start)
        };
        let room = self.bytes.get_mut(*back..limit)?;
        let (header, room) = room.split_first_chunk_mut()?;
        room.get_mut(..frame.len())?.copy_from_slice(frame);
        *header = length.to_le_bytes();
        *back += size;
        Some(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The oldest frame, or no bytes.
    pub(crate) fn front(&self) -> &[u8] {
        match self.bytes.get(self.start..self.end) {
            Some([low, high, rest @ ..]) => {
                (rest.get(..u16::from_le_bytes([*low, *high]).into())).unwrap_or(&[])
            }
            _ => &[],
        }
    }

    /// Removes the oldest frame.
    pub(crate) fn pop(&mut self) {
        let size = HEADER + self.front().len();
        self.start += size;
        self.late = self.late.saturating_sub(size);
        if self.start >= self.end {
            self.start = 0;
            self.end = self.wrapped;
            self.wrapped = 0;
        }
    }

    /// Marks every frame that is here now as late: it has waited through a failure.
    pub(crate) fn mark_late(&mut self) {
        self.late = self.end - self.start + self.wrapped;
    }

    /// Whether the oldest frame is late.
    pub(crate) fn is_late(&self) -> bool {
        self.late > 0
    }
}
