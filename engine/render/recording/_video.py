"""MP4, by piping frames to FFmpeg."""

import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from pathlib import Path

import numpy as np
from PIL import Image

# H.264 in 4:2:0 plays everywhere. Its colours are converted and labelled as BT.709, so that no player has to guess.
_ENCODING = (
    *("-vf", "scale=out_color_matrix=bt709,format=yuv420p,setparams=color_primaries=bt709:color_trc=iec61966-2-1"),
    *("-colorspace", "bt709", "-c:v", "libx264", "-crf", "18", "-movflags", "+faststart", "-f", "mp4"),
)


def ffmpeg() -> str:
    try:
        import imageio_ffmpeg

        return str(imageio_ffmpeg.get_ffmpeg_exe())
    except (ImportError, RuntimeError) as error:
        fix = "`pip install imageio-ffmpeg`, or record a .webp or .gif"
        raise OSError(f"an MP4 needs FFmpeg, which was not found ({error}); {fix}") from None


@contextmanager
def mp4(draft: Path, size: tuple[int, int], fps: float) -> Iterator[Callable[[Image.Image], None]]:
    (width, height), log = size, draft.with_name("log")
    padding, even = ((0, height % 2), (0, width % 2), (0, 0)), f"{width + width % 2}x{height + height % 2}"
    rate = str(Fraction(fps).limit_denominator(1001))
    source = ("-f", "rawvideo", "-pix_fmt", "rgb24", "-s", even, "-framerate", rate, "-i", "pipe:0")
    with log.open("wb") as complaints:
        command = [ffmpeg(), "-loglevel", "error", *source, *_ENCODING, f"file:{draft}"]
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=complaints, stderr=complaints)
    pipe = process.stdin
    assert pipe is not None

    def failure() -> OSError:
        status = process.wait()
        return OSError(f"FFmpeg failed, with status {status}: {log.read_text(errors='replace').strip()[-500:]}")

    def add(image: Image.Image) -> None:
        try:
            pipe.write(np.pad(np.asarray(image), padding, "edge").tobytes())
            pipe.flush()
        except OSError:
            raise failure() from None

    try:
        yield add
        pipe.close()
        if process.wait():
            raise failure()
    finally:
        process.kill()
        with suppress(OSError):
            pipe.close()
        process.wait()
