"""Real signals: the recordings that ship with the course, and your own sound files."""

from __future__ import annotations

import io
import os
from pathlib import Path

import numpy as np

from dspcourse._arguments import Array, check_size, option, vector
from dspcourse.signals.sequence import Signal
from dspcourse.signals.sound_files import DAMAGED, Incomplete, streams

__all__ = ["load_audio", "recording"]

DATA = Path(__file__).parent / "data"
FILES = {
    "speech": "speech.wav",
    "speech-short": "speech-short.wav",
    "music": "music.flac",
    "tabla": "tabla.flac",
    "ecg": "ecg.npz",
    "sunspots": "sunspots.csv",
    "co2": "co2.csv",
}
SAMPLES_PER_YEAR = {"sunspots": 1, "co2": 365.25 / 7}
UNKNOWN_LENGTH = 2**63 - 1


def recording(name: str) -> Signal:
    """Return one of the course's recordings. Credits are in ``data/LICENSES.md``.

    ================  ==================================  ================  ============
    name              what                                fs                unit
    ================  ==================================  ================  ============
    "speech"          a sentence read aloud, 7.1 s        16,000 Hz         full scale 1
    "speech-short"    another, 3.0 s                      16,000 Hz         full scale 1
    "music"           guitar harmonics, 3.5 s             44,100 Hz         full scale 1
    "tabla"           drums, 10.7 s                       44,100 Hz         full scale 1
    "ecg"             an irregular heartbeat, 5 min       360 Hz            mV
    "sunspots"        1700 to 2008                        1 per year        count
    "co2"             Mauna Loa, March 1958 to 2001       52.18 per year    ppm
    ================  ==================================  ================  ============

    The 59 weeks missing from "co2" are filled in with straight lines.

    Examples
    --------
    >>> speech = recording("speech")
    >>> speech.fs, len(speech)
    (16000, 113600)
    """
    path = DATA / FILES[option(name, "name", FILES)]
    if name == "ecg":
        with np.load(path) as archive:
            return Signal((archive["ecg"].astype(float) - 1024) / 200, fs=360)
    if name in SAMPLES_PER_YEAR:
        values = np.genfromtxt(path, delimiter=",", skip_header=1, usecols=[1])
        known = np.flatnonzero(~np.isnan(values))
        filled = np.interp(np.arange(len(values)), known, values[known])
        return Signal(filled, fs=SAMPLES_PER_YEAR[name])
    return load_audio(path)


def load_audio(path: str | os.PathLike[str]) -> Signal:
    """Read a WAV, FLAC, OGG, MP3 or AIFF file as one channel, with full scale at ±1.

    Several channels are averaged. The format is read from the content, not the name. A file is
    read whole, even if its header gives no length, or refused with the cause.

    Examples
    --------
    >>> load_audio(DATA / "tabla.flac").fs
    44100
    """
    import soundfile

    if not isinstance(path, str | os.PathLike):
        raise TypeError(
            f"path must be a file's name, such as 'voice.wav', got {type(path).__name__}"
        )
    file = Path(path).expanduser()
    if file.is_dir():
        raise ValueError(f"path '{file}' is a folder; name a sound file inside it")
    if not file.exists():
        raise FileNotFoundError(
            f"there is no file '{file}' (looking from '{Path.cwd()}'); "
            "put it beside the notebook, or give its full path"
        )
    try:
        # Opened by descriptor, so that neither the suffix nor the name's alphabet matters.
        with file.open("rb") as raw, soundfile.SoundFile(os.dup(raw.fileno())) as sound:
            if sound.frames == UNKNOWN_LENGTH:
                raise _unreadable(file, "a stream that does not state its length")
            check_size(sound.frames, f"'{file}'")
            kind = sound.format
        parts = [_decode(stream, file) for stream in streams(file.read_bytes(), kind)]
    except soundfile.LibsndfileError:
        raise _unreadable(file, _describe(file)) from None
    except Incomplete as cause:
        raise _unreadable(file, str(cause)) from None
    if len({fs for _, fs in parts}) > 1:
        raise _unreadable(file, "several recordings with different sampling rates, joined together")
    values = np.concatenate([samples for samples, _ in parts])
    if len(values) == 0:
        raise ValueError(f"'{file}' is empty: it has a header but no samples; record it again")
    return Signal(vector(values, f"'{file}'"), fs=parts[0][1])


def _decode(stream: bytes, file: Path) -> tuple[Array, int]:
    """Return the mean of the channels, and the sampling rate."""
    import soundfile

    with soundfile.SoundFile(io.BytesIO(stream)) as sound:
        check_size(sound.frames, f"'{file}'")
        # In one piece: reading an MP3 block by block leaves a glitch at each joint.
        channels = sound.read(sound.frames, always_2d=True)
        if len(channels) < sound.frames and sound.format != "MP3":  # whose length may be a guess
            raise Incomplete(DAMAGED)
        return channels.mean(axis=1), sound.samplerate


def _unreadable(file: Path, what: str) -> ValueError:
    return ValueError(
        f"cannot read '{file}': it is {what}. WAV, FLAC, OGG and MP3 work: export it from "
        f'Audacity, or convert it with: ffmpeg -i "{file.name}" converted.wav'
    )


def _describe(file: Path) -> str:
    """Name what phones and browsers record, from the file's first bytes."""
    with file.open("rb") as raw:
        head = raw.read(12)
    if not head:
        return "empty"
    if head[4:8] == b"ftyp":
        return "an M4A or MP4 file"
    if head.startswith(b"\x1a\x45\xdf\xa3"):
        return "a WebM file"
    return "damaged, or in a format that is not supported"
