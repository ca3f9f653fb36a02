//! The default output device of macOS.

use std::error::Error;
use std::time::Duration;

use coreaudio::audio_unit::audio_format::LinearPcmFlags;
use coreaudio::audio_unit::render_callback::{Args, data::Interleaved};
use coreaudio::audio_unit::{AudioUnit, Element, IOType, SampleFormat, Scope, StreamFormat};
use glasstty_machine::Microphone;

use super::player::Source;

/// Both channels get the same samples. The unit converts them to the device's rate.
const FORMAT: StreamFormat = StreamFormat {
    sample_rate: Microphone::RATE as f64,
    sample_format: SampleFormat::F32,
    flags: LinearPcmFlags::IS_FLOAT.union(LinearPcmFlags::IS_PACKED),
    channels: 2,
};

const POLL_PERIOD: Duration = Duration::from_millis(100);

/// Keeps the device open until `source` is over.
pub(super) fn play(source: Source) -> Result<(), Box<dyn Error>> {
    let feed = source.clone();
    let mut unit = AudioUnit::new_uninitialized(IOType::DefaultOutput)?;
    // The input of its output element is what we give it.
    unit.set_stream_format(FORMAT, Scope::Input, Element::Output)?;
    unit.set_render_callback(move |Args { data, num_frames, .. }: Args<Interleaved<f32>>| {
        for (frame, sample) in data.buffer.chunks_mut(data.channels).zip(feed.take(num_frames)) {
            frame.fill(f32::from(sample) / 32768.0);
        }
        Ok(())
    })?;
    unit.initialize()?;
    unit.start()?;
    while !source.is_over() {
        std::thread::sleep(POLL_PERIOD);
    }
    Ok(())
}
