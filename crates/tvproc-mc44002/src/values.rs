//! What the control bits mean: Tables 3 and 4 of the datasheet.

tvproc_core::choice! {
    /// The shape of the picture.
    pub enum Aspect {
        /// 16:9, at three quarters of the height.
        Wide = 0,
        /// 4:3.
        Normal = 1,
    }

    /// A video input.
    pub enum Input {
        /// Pin 2.
        Video2 = 0,
        /// Pin 40.
        Video1 = 1,
    }

    /// The form of the video at the inputs.
    pub enum InputFormat {
        /// S-VHS: luma at the selected input, chroma at the other.
        Yc = 0,
        /// Composite.
        Composite = 1,
    }

    /// The response of the input filter, to suit the IF stage and the sound traps.
    pub enum FilterResponse {
        /// LP1.
        Lp1 = 0,
        /// LP2.
        Lp2 = 1,
        /// LP3.
        Lp3 = 2,
        /// LP4.
        Lp4 = 3,
    }

    /// Luma peaking, at 3.0 MHz with the 17.7 MHz crystal.
    pub enum Peaking {
        /// 8.5 dB.
        Db8_5 = 0,
        /// 8.0 dB.
        Db8_0 = 1,
        /// 7.2 dB.
        Db7_2 = 2,
        /// 6.3 dB.
        Db6_3 = 3,
        /// 5.4 dB.
        Db5_4 = 4,
        /// 3.8 dB.
        Db3_8 = 5,
        /// 2.3 dB.
        Db2_3 = 6,
        /// None.
        Db0 = 7,
    }

    /// The luma delay. A step is 56 ns, or 70 ns with the 14.3 MHz crystal.
    pub enum LumaDelay {
        /// 780 ns in PAL, 940 ns in NTSC, 1050 ns in SECAM.
        Step0 = 0,
        /// One step more.
        Step1 = 1,
        /// Two steps more.
        Step2 = 2,
        /// Three steps more.
        Step3 = 3,
        /// Four steps more.
        Step4 = 4,
        /// Five steps more.
        Step5 = 5,
        /// 480 ns, for Y/C.
        Step6 = 6,
        /// Also 480 ns, for Y/C.
        Step7 = 7,
    }

    /// Whether fast commutation may switch in the RGB inputs.
    pub enum RgbInputs {
        /// It may.
        Enabled = 0,
        /// It may not.
        Disabled = 1,
    }

    /// The source of the colour.
    pub enum ColourSource {
        /// The SECAM decoder.
        Secam = 0,
        /// The PAL decoder.
        Pal = 1,
        /// The NTSC decoder.
        Ntsc = 2,
        /// No colour.
        None = 3,
        /// External colour differences, through the MC44140.
        External = 4 | 5 | 6 | 7,
    }

    /// A crystal, with its divider. If raw access has parted the two, this tells the crystal.
    pub enum Crystal {
        /// The one on pin 33.
        Mhz17_7 = 0 | 1,
        /// The one on pin 32.
        Mhz14_3 = 3 | 2,
    }

    /// How SECAM is identified.
    pub enum SecamIdent {
        /// By both the line and the field signals.
        Both = 0,
        /// By the line signal, which every transmission has.
        Horizontal = 1,
        /// By the field signal.
        Vertical = 2,
        /// Not at all, as PAL and NTSC need.
        None = 3,
    }

    /// What pin 30 tells the MC44140 delay line.
    pub enum SystemSelect {
        /// The colour source.
        Active = 0,
        /// PAL, whatever the colour source.
        ForcedPal = 1,
    }

    /// A colour matrix of Table 1.
    pub enum Matrix {
        /// The standard one.
        A = 0 | 1,
        /// D in every standard.
        D = 2,
        /// D in NTSC, A in PAL and SECAM.
        NtscD = 3,
        /// B in every standard.
        B = 4,
        /// B in NTSC, A in PAL and SECAM.
        NtscB = 5,
        /// C in every standard.
        C = 6,
        /// C in NTSC, A in PAL and SECAM.
        NtscC = 7,
    }

    /// The source of the sync.
    pub enum SyncSource {
        /// None. The unused code 3 also reads as this.
        None = 0 | 3,
        /// The RGB inputs.
        Rgb = 1,
        /// Pin 25.
        ExternalLuma = 2,
        /// The selected video input.
        Video = 4 | 5 | 6 | 7,
    }

    /// How the vertical timebase follows the signal.
    pub enum VerticalMode {
        /// It counts 625 lines and ignores the signal.
        Force625 = 0,
        /// It counts 525 lines and ignores the signal.
        Force525 = 1,
        /// It follows each sync pulse, which captures a new signal fast.
        InjectionLock = 2,
        /// It counts lines once the signal is steady, which rejects noise.
        AutoCountdown = 3,
    }

    /// A line standard.
    pub enum Lines {
        /// 525 lines, 60 Hz.
        Lines525 = 0,
        /// 625 lines, 50 Hz.
        Lines625 = 1,
    }

    /// Interlace.
    pub enum Interlace {
        /// Normal.
        Interlaced = 0 | 1,
        /// Suppressed by moving the even field up half a line.
        EvenUp = 2,
        /// Suppressed by moving the odd field up half a line.
        OddUp = 3,
    }

    /// The time constant of the vertical sync separator.
    pub enum TimeConstant {
        /// 36 µs, which copes with copy-protected tapes.
        Short = 0,
        /// 68 µs.
        Long = 1,
    }

    /// The gain of the horizontal phase detector.
    pub enum PhaseGain {
        /// A third, with the sync window.
        Third = 0,
        /// A sixth, with the sync window.
        Sixth = 1,
        /// Full, without the window.
        High = 2,
        /// A half, without the window.
        Half = 3,
    }

    /// The calibration loop of the line oscillator.
    pub enum Calibration {
        /// Running, as it must at start-up and without a signal.
        Enabled = 0,
        /// Stopped.
        Disabled = 1,
    }

    /// The line drive on pin 12.
    pub enum HorizontalDrive {
        /// Enabled.
        On = 0,
        /// Disabled.
        Off = 1,
    }

    /// The rate of the line drive.
    pub enum LineRate {
        /// 15.6 kHz.
        Normal = 0,
        /// 31 kHz, for a chassis built for it.
        Double = 1,
    }

    /// When the RGB loops sample.
    pub enum Sampling {
        /// Throughout the field: the IC's test mode.
        Continuous = 0,
        /// Once a field.
        PerField = 1,
    }
}

impl PhaseGain {
    /// The gain for a broadcast signal, which rejects noise.
    pub const BROADCAST: Self = Self::Sixth;
    /// The gain for a video recorder, which follows its phase jumps.
    pub const VCR: Self = Self::High;
}
