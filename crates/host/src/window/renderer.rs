//! Puts a finished canvas on the display, through the GPU or without it.

use std::ffi::OsStr;
use std::num::NonZeroU32;
use std::ops::Range;
use std::slice;
use std::sync::{Arc, OnceLock};

use glasstty_view::Canvas;
use pixels::wgpu::{Backends, DeviceType, SurfaceError, TextureFormat};
use pixels::{Pixels, PixelsBuilder, SurfaceTexture};
use softbuffer::{Context, SoftBufferError, Surface};
use winit::window::Window;

use super::Error;

const VARIABLE: &str = "GLASSTTY_RENDERER";

type Size = (NonZeroU32, NonZeroU32);
type Fault = Box<dyn std::error::Error>;

/// Which back end the user wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Best,
    Gpu,
    Cpu,
}

impl Choice {
    pub fn from_environment() -> Result<Self, Error> {
        Self::parse(&std::env::var_os(VARIABLE).unwrap_or_default())
    }

    fn parse(value: &OsStr) -> Result<Self, Error> {
        match value.to_str() {
            Some("") => Ok(Self::Best),
            Some("gpu") => Ok(Self::Gpu),
            Some("cpu") => Ok(Self::Cpu),
            _ => Err(Error::opening(format!("{VARIABLE} is {value:?}; it may be `gpu` or `cpu`"))),
        }
    }
}

pub struct Renderer {
    window: Arc<Window>,
    choice: Choice,
    back_end: BackEnd,
}

enum BackEnd {
    Gpu(Box<Gpu>),
    Cpu(Cpu),
}

impl Renderer {
    pub fn new(window: Arc<Window>, choice: Choice) -> Result<Self, Error> {
        let gpu = match choice {
            // A software adapter is far slower than a plain copy.
            Choice::Best => Gpu::new(&window).ok().filter(|gpu| !gpu.is_software()),
            Choice::Gpu => Some(Gpu::new(&window).map_err(|cause| {
                Error::opening(format!("{VARIABLE} is `gpu`, but no GPU can be used: {cause}"))
            })?),
            Choice::Cpu => None,
        };
        let back_end = match gpu {
            Some(gpu) => BackEnd::Gpu(Box::new(gpu)),
            None => BackEnd::Cpu(Cpu::new(&window).map_err(Error::opening)?),
        };
        Ok(Self { window, choice, back_end })
    }

    /// Shows `canvas`, in which only the pixels in `changed` differ from the last time.
    pub fn present(&mut self, canvas: &Canvas, changed: &[Range<usize>]) -> Result<(), Error> {
        let side = |pixels: usize| NonZeroU32::new(pixels.try_into().ok()?);
        // A minimised window may have no area.
        let Some(size) = side(canvas.width()).zip(side(canvas.height())) else { return Ok(()) };
        match &mut self.back_end {
            BackEnd::Cpu(cpu) => {
                cpu.present(size, canvas.pixels(), changed).map_err(Error::drawing)
            }
            BackEnd::Gpu(gpu) => match gpu.present(size, canvas.pixels(), changed) {
                Ok(Outcome::Shown) => Ok(()),
                Ok(Outcome::Missed) => {
                    self.window.request_redraw();
                    Ok(())
                }
                Err(cause) if self.choice == Choice::Gpu => Err(Error::drawing(cause)),
                // The GPU was reset, or the window has outgrown its textures.
                Err(_) => {
                    self.back_end = BackEnd::Cpu(Cpu::new(&self.window).map_err(Error::drawing)?);
                    self.present(canvas, slice::from_ref(&(0..canvas.pixels().len())))
                }
            },
        }
    }
}

enum Outcome {
    Shown,
    /// The display was not ready for a frame.
    Missed,
}

struct Gpu {
    window: Arc<Window>,
    pixels: Pixels<'static>,
    size: Size,
    /// The first error that wgpu had no call to return from. By default it would panic.
    fault: Arc<OnceLock<String>>,
}

impl Gpu {
    fn new(window: &Arc<Window>) -> Result<Self, pixels::Error> {
        // The first `present` gives the real size.
        let pixels = PixelsBuilder::new(1, 1, SurfaceTexture::new(1, 1, window.clone()))
            // To probe for OpenGL as well is slow, and fills standard error where there is none.
            .wgpu_backend(Backends::PRIMARY)
            .texture_format(TextureFormat::Bgra8UnormSrgb)
            .build()?;
        let fault = Arc::new(OnceLock::new());
        let first_fault = fault.clone();
        pixels.device().on_uncaptured_error(Arc::new(move |error| {
            first_fault.get_or_init(|| error.to_string());
        }));
        Ok(Self { window: window.clone(), pixels, size: (NonZeroU32::MIN, NonZeroU32::MIN), fault })
    }

    fn is_software(&self) -> bool {
        self.pixels.adapter().get_info().device_type == DeviceType::Cpu
    }

    fn present(
        &mut self,
        size: Size,
        canvas: &[u32],
        changed: &[Range<usize>],
    ) -> Result<Outcome, Fault> {
        if size != self.size {
            self.pixels.resize_surface(size.0.get(), size.1.get())?;
            self.pixels.resize_buffer(size.0.get(), size.1.get())?;
            self.size = size;
        }
        const OPAQUE: u32 = 0xFF00_0000;
        let (texels, _) = self.pixels.frame_mut().as_chunks_mut();
        for span in changed {
            for (texel, pixel) in texels[span.clone()].iter_mut().zip(&canvas[span.clone()]) {
                *texel = (pixel | OPAQUE).to_le_bytes();
            }
        }
        let rendered = self.pixels.render_with(|encoder, target, context| {
            context.scaling_renderer.render(encoder, target);
            // No sooner: Wayland would wait for ever for a frame that was announced and missed.
            self.window.pre_present_notify();
            Ok(())
        });
        if let Some(fault) = self.fault.get() {
            return Err(fault.as_str().into());
        }
        match rendered {
            Ok(()) => Ok(Outcome::Shown),
            Err(pixels::Error::Surface(SurfaceError::Timeout | SurfaceError::Outdated)) => {
                Ok(Outcome::Missed)
            }
            Err(error) => Err(error.into()),
        }
    }
}

struct Cpu(Surface<Arc<Window>, Arc<Window>>);

impl Cpu {
    fn new(window: &Arc<Window>) -> Result<Self, SoftBufferError> {
        Surface::new(&Context::new(window.clone())?, window.clone()).map(Self)
    }

    fn present(
        &mut self,
        size: Size,
        canvas: &[u32],
        changed: &[Range<usize>],
    ) -> Result<(), SoftBufferError> {
        self.0.resize(size.0, size.1)?;
        self.0.window().pre_present_notify();
        let mut buffer = self.0.buffer_mut()?;
        let holds_last_picture = buffer.age() == 1;
        let all = 0..canvas.len();
        for span in if holds_last_picture { changed } else { slice::from_ref(&all) } {
            buffer[span.clone()].copy_from_slice(&canvas[span.clone()]);
        }
        // All of it, since the host may have asked for a part that was covered.
        buffer.present()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_variable_names_a_back_end_or_is_refused() {
        let parse = |value: &str| Choice::parse(value.as_ref());
        assert_eq!(parse("").unwrap(), Choice::Best);
        assert_eq!(parse("gpu").unwrap(), Choice::Gpu);
        assert_eq!(parse("cpu").unwrap(), Choice::Cpu);
        let message = parse("metal").unwrap_err().to_string();
        assert!(message.contains(r#"GLASSTTY_RENDERER is "metal""#), "{message}");
    }
}
