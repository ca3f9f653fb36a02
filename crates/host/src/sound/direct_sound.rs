//! The default output device of Windows.

use std::error::Error;
use std::time::Duration;

use glasstty_machine::Microphone;
use tinyaudio::{OutputDeviceParameters, run_output_device};

use super::player::Source;

/// Both channels get the same samples, 20 ms at a time.
const OUTPUT: OutputDeviceParameters = OutputDeviceParameters {
    sample_rate: Microphone::RATE as usize,
    channels_count: 2,
    channel_sample_count: Microphone::RATE as usize / 50,
};

const POLL_PERIOD: Duration = Duration::from_millis(100);

/// Keeps the device open until `source` is over.
pub(super) fn play(source: Source) -> Result<(), Box<dyn Error>> {
    let feed = source.clone();
    let _device = run_output_device(OUTPUT, move |buffer: &mut [f32]| {
        let samples = feed.take(buffer.len() / OUTPUT.channels_count);
        for (frame, sample) in buffer.chunks_mut(OUTPUT.channels_count).zip(samples) {
            frame.fill(f32::from(sample) / 32768.0);
        }
    })?;
    while !source.is_over() {
        std::thread::sleep(POLL_PERIOD);
    }
    Ok(())
}
